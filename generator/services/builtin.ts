import type { Choices } from "../contracts/model";
import type { Declarations, Field, Shape } from "../contracts/shape";
import type { Described, ObjectValue, Value } from "../evaluate/value";
import { alternatives } from "../evaluate/value-queries";
import type { Warn } from "../support/diagnostics";
import type { ServiceDefinition } from "./definitions";

/** A handler, method or event of a package's mixin, which is known without reading the package. */
export interface Builtin extends Described {
  /** The awaited result; under `emits`, the payload. */
  shape(host: BuiltinHost): Shape;
  /** A method that gives its result at once. */
  isSynchronous?: boolean;
  /** What a handler expects of its params. Like a handler's annotation, no validator checks it on the way in. */
  takes?(host: BuiltinHost): Shape;
  /** How its params narrow that result. */
  choices?(host: BuiltinHost): Choices;
  /** Of an action that fetches by id, what another service's populate rule gets from it. */
  entities?: Record<"any" | "usual", (host: BuiltinHost) => Shape>;
}

/**
 * What a package knows of an action's params beyond their rules. It stands among the action's options, under
 * `paramsKey`, so that it survives a service's own handler or `params`, as the package's `merged` hook does.
 */
export interface BuiltinParams extends Builtin {
  /** The hook throws away whatever `params` the service wrote. */
  overwrites?: boolean;
  /** The rules that the validator is given, from the merged ones that were written. */
  rewrite?(host: BuiltinHost, written: Rules | undefined, action: ObjectValue): Rules | undefined;
  /** Finer types for keys whose rules are vague, such as the names that `sort` may hold. */
  refine?(host: BuiltinHost): Field[];
}

/** The builtin among a value's alternatives. Only the mixin readers make described values. */
export function builtinIn(value: Value | undefined): Builtin | undefined {
  return value && (alternatives(value).find((each) => each.kind === "builtin") as Builtin | undefined);
}

export const paramsKey = "$$builtinParams";

/** The rules that a later `merged` hook added to such an action, which the package's own cannot have thrown away. */
export const addedRulesKey = "$$addedRules";

/** A fastest-validator schema as plain data. */
export type Rules = Record<string, unknown>;

/** A type that the project gives a service's entity. */
export interface NamedEntity {
  shape: Shape;
  fields: Field[];
}

/** The service that a builtin ended up in, after all mixins were merged. */
export interface BuiltinHost extends Pick<ServiceDefinition, "name" | "fullName" | "settings" | "schemas"> {
  /** Named types, such as the entity, may be added here. */
  declarations: Declarations;
  warn: Warn;
  service: ServiceDefinition;
  /** The project's services. */
  peers(): BuiltinHost[];
  /** The entity that the service names, if it does. `keys` are those that the mixin knows it to have. */
  namedEntity(keys: string[]): NamedEntity | undefined;
  /** The awaited result of one of the service's functions, where the checker knows it. */
  resultOf(callback: Value, name: string): Shape | undefined;
}
