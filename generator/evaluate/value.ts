import type { ts } from "../load/compiler";
import type { Scope } from "./scope";

/** What an expression would evaluate to, as far as that can be told without running it. */
export type Value =
  | Primitive
  | ObjectValue
  | ArrayValue
  | FunctionValue
  | ClassValue
  | Namespace
  | External
  | Choice
  | Unknown
  | Described;

/** The syntax that made a value, and the variables in force there. */
export interface Origin {
  node: ts.Node;
  scope: Scope | undefined;
}

export interface Primitive extends Origin {
  kind: "primitive";
  value: string | number | boolean | null | undefined;
}

/** A value together with the property, or the method, that holds it. */
export interface Member extends Origin {
  value: Value;
}

interface Container extends Origin {
  /** Spreads and assignments whose keys could not be read. */
  gaps: Value[];
  /** The evaluator's clock when it was made: see `Evaluator.isCertain`. */
  born: number;
}

export interface ObjectValue extends Container {
  kind: "object";
  members: Map<string, Member>;
  instanceOf?: ClassValue;
}

export interface ArrayValue extends Container {
  kind: "array";
  items: Value[];
}

export interface FunctionValue extends Origin {
  kind: "function";
  node: ts.FunctionLikeDeclaration;
  scope: Scope;
  /** The `this` that `bind` fixed. */
  self?: Value;
  /** The arguments that `bind` put first. */
  boundArgs?: Value[];
  owner?: ClassValue;
}

export interface ClassValue extends Origin {
  kind: "class";
  node: ts.ClassLikeDeclaration;
  scope: Scope;
  parent: Value | undefined;
  statics: ObjectValue;
  /** Methods and getters. */
  prototype: Map<string, Member>;
}

/** An ES module of the project, seen as an object. */
interface Namespace extends Origin {
  kind: "namespace";
  file: ts.SourceFile;
  /** Evaluates every export. */
  exports(): ObjectValue;
}

/** Something from a package or a global, with the way that led to it. Only `Packages` looks behind it. */
export interface External extends Origin {
  kind: "external";
  /** The import specifier, or `globalThis`. */
  module: string;
  /** Members and calls from the module down, a default export left out: `ZodParams().schema`. */
  path: string;
  /** What this is a member of, or the result of calling. */
  parent?: External;
  /** The member of `parent` that this is. */
  key?: string;
  args?: Value[];
  /** The package's typings; absent when it is not installed. */
  typings?: string;
}

/** One of several, by a condition that only the running program can decide. */
interface Choice extends Origin {
  kind: "choice";
  options: Value[];
}

export interface Unknown extends Origin {
  kind: "unknown";
  /** Set where something is wrong, and not merely dynamic. */
  fault?: { code: "evaluation-limit" | "broken-import"; message: string };
}

/** A function of a package, described by whoever knows that package. The evaluator only carries it along. */
export interface Described extends Origin {
  kind: "builtin";
}
