import type { TypeQueries } from "../checker/type-queries";
import type { Evaluator } from "../evaluate/evaluator";
import type { Value } from "../evaluate/value";
import { ts } from "../load/compiler";
import { written } from "../load/syntax";
import type { ServiceDefinition } from "../services/definitions";
import type { Owners } from "../services/owners";

/** Where a name is written, as offsets into its file. Of a string literal, the text between the quotes. */
interface Range {
  file: string;
  start: number;
  end: number;
}

interface Named {
  /** What gives the name. */
  target: ts.Node;
  range: Range;
  /** The names that it may be; nothing where it is built at run time. */
  names: string[] | undefined;
  /** The services in which it stands: in a mixin, each of those that use it. */
  services: ServiceDefinition[];
}

/** A call, an item of an `mcall`, a `this.actions.key(...)` (a `sibling`), or the sending of an event. */
export interface CallSite extends Named {
  kind: "call" | "sibling" | "event";
  /** `hidden` behind a spread. */
  params: ts.Expression | "hidden" | undefined;
  options?: ts.Expression | undefined;
  /** Only the name suggests that the receiver is a context or a broker, so nothing about it is proven. */
  isGuess?: boolean;
}

/** An entry of `events`, or a `subscription` from code: `this.subscribe(...)`, `broker.localBus.on(...)`. */
export interface Listening extends Named {
  kind: "listener" | "subscription";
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

export type RouteReference = Alias | RestAlias | WhitelistEntry;

/** A place in the source that names an action or an event. */
export type Reference = CallSite | Listening | RouteReference;

export function isCallSite(reference: Reference): reference is CallSite {
  return reference.kind === "call" || reference.kind === "sibling" || reference.kind === "event";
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
