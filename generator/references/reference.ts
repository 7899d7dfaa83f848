import type { TypeQueries } from "../checker/type-queries";
import type { Evaluator } from "../evaluate/evaluator";
import type { Value } from "../evaluate/value";
import { ts } from "../load/compiler";
import { written } from "../load/syntax";
import type { ServiceDefinition } from "../services/definitions";
import type { Owners } from "../services/owners";
import type { Bindings } from "./bindings";

/** Where a name is written, as offsets into its file. Of a string literal, the text between the quotes. */
interface Range {
  file: string;
  start: number;
  end: number;
}

export interface Named {
  /** What gives the name. */
  target: ts.Node;
  range: Range;
  /** The names that it may be; nothing where it is built at run time. */
  names: string[] | undefined;
  /** The one string literal that spells the name, where the target only leads to it. */
  literal?: ts.Node | undefined;
  /** The services in which it stands: in a mixin, each of those that use it. */
  services: ServiceDefinition[];
}

/** A call, an item of an `mcall`, a `this.actions.key(...)` (a `sibling`), or the sending to an event or a channel. */
export interface CallSite extends Named {
  kind: "call" | "sibling" | "event" | "channel";
  /** The call as it stands in the source: of a helper, where the message is sent inside one. */
  call: ts.CallExpression;
  /** That call's value is the action's result. */
  givesResult: boolean;
  /** How the helpers on the way were called. `params` and `options` may name their parameters. */
  bindings?: Bindings;
  /** `hidden` behind a spread. */
  params: ts.Expression | "hidden" | undefined;
  options?: ts.Expression | undefined;
  /** Only the name suggests that the receiver is a context or a broker, so nothing about it is proven. */
  isGuess?: boolean | undefined;
}

/** An entry of `events` or of `channels` (a `consumer`), or a `subscription`: `this.subscribe(...)`, `broker.localBus.on(...)`, `cacheCleanOnDeps`. */
export interface Listening extends Named {
  kind: "listener" | "consumer" | "subscription";
}

/** An entry of a gateway route's `aliases`, whose target is an action. */
export interface Alias extends Named {
  kind: "alias";
  names: [string];
  path: string;
  whitelist: Value | undefined;
}

/** `"REST users": "users"`, which stands for up to six actions of one service. */
export interface RestAlias extends Named {
  kind: "rest-alias";
  names: string[];
  path: string;
  /** The alias lists its actions under `only`. */
  isListed: boolean;
}

/** An entry of a gateway route's `whitelist`: a name, a pattern or a regular expression. */
export interface WhitelistEntry extends Named {
  kind: "whitelist";
  mask: Value;
}

/**
 * A name in a service's options: the action that a field is populated by, a service that is waited for, the
 * actions that a hook's key picks, or the cached actions that a pattern cleans.
 */
export interface OptionReference extends Named {
  kind: "populate" | "dependency" | "hook-key" | "cache-pattern";
  names: string[];
}

export type RouteReference = Alias | RestAlias | WhitelistEntry;

/** A place in the source that names an action, an event or a channel. */
export type Reference = CallSite | Listening | RouteReference | OptionReference;

export function isCallSite(reference: Reference): reference is CallSite {
  return ["call", "sibling", "event", "channel"].includes(reference.kind);
}

export function isInOption(reference: Reference): reference is OptionReference {
  return ["populate", "dependency", "hook-key", "cache-pattern"].includes(reference.kind);
}

export function isInRoute(reference: Reference): reference is RouteReference {
  return reference.kind === "alias" || reference.kind === "rest-alias" || reference.kind === "whitelist";
}

/** The `target` and `range` of a reference. `skipped` characters of a literal come before the name. */
export function located(target: ts.Node, skipped = 0): Pick<Named, "target" | "range"> {
  const node = ts.isExpression(target) ? written(target) : target;
  const [before, after] = ts.isStringLiteralLike(node) ? [1 + skipped, 1] : [0, 0];
  return {
    target,
    range: { file: node.getSourceFile().fileName, start: node.getStart() + before, end: node.end - after },
  };
}

/** What finding references reads. */
export interface Sources {
  evaluator: Evaluator;
  services: ServiceDefinition[];
  owners: Owners;
  types: TypeQueries;
}
