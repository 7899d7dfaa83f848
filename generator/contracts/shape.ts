/** A type as plain data. Every producer (the checker, a schema, a cluster) and every consumer speaks this. */
export type Shape =
  | KeywordShape
  | { kind: "literal"; value: string | number | boolean }
  | { kind: "bigint-literal"; digits: string }
  | { kind: "template"; texts: string[]; spans: Shape[] }
  | ArrayShape
  | { kind: "tuple"; elements: Element[]; readonly?: boolean }
  | ObjectShape
  | { kind: "union"; members: Shape[] }
  | { kind: "intersection"; members: Shape[] }
  | { kind: "function"; parameters: Element[]; result: Shape }
  /** A type that needs no import: `Date`, `Map<string, number>`, `NodeJS.ReadableStream`. */
  | { kind: "global"; name: string; args: Shape[] }
  | ImportShape
  /** Stands for the entry of that id in the model's `declarations`. */
  | { kind: "reference"; id: string };

export type Keyword =
  | "any"
  | "unknown"
  | "never"
  | "void"
  | "undefined"
  | "null"
  | "string"
  | "number"
  | "boolean"
  | "bigint"
  | "symbol"
  | "object";

export interface KeywordShape {
  kind: "keyword";
  name: Keyword;
  constraints?: Constraints;
}

/** What a validator demands of a string, a number or a list, in JSON Schema's words. Only params have them. */
export interface Constraints {
  minLength?: number;
  maxLength?: number;
  pattern?: string;
  format?: string;
  isInteger?: boolean;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  minItems?: number;
  maxItems?: number;
}

interface ArrayShape {
  kind: "array";
  element: Shape;
  constraints?: Constraints;
  readonly?: boolean;
}

export interface ObjectShape {
  kind: "object";
  fields: Field[];
  indexes?: { key: Shape; value: Shape; readonly?: boolean }[];
}

export interface ImportShape {
  kind: "import";
  /** A package name, or a path relative to the contracts file. */
  module: string;
  /** The export, then any members: `["Types", "ObjectId"]`, `["default"]`. */
  path: string[];
  /** What to call the import where the export has no name of its own. */
  name: string;
  args: Shape[];
  /** A `symbol` is a unique one, which a brand takes as its argument. */
  of: "class" | "enum" | "type" | "symbol";
  /** An enum's values. */
  values?: Shape;
}

export interface Field {
  name: string;
  shape: Shape;
  optional?: boolean;
  readonly?: boolean;
  /** What a validator puts in its place when it is absent, where that is a constant. */
  default?: string | number | boolean;
  /** JSON may pass it over, as it does a class's getter or an error's message. */
  isUnsent?: boolean;
  doc?: Doc;
}

export interface Element {
  /** For a rest element, the type of each item. */
  shape: Shape;
  optional?: boolean;
  rest?: boolean;
}

export interface Doc {
  text: string;
  /** Present, though perhaps empty, when the source has a `@deprecated` tag. */
  deprecated?: string;
}

/** A recursive or shared type. */
export interface Declaration {
  name: string;
  /** Declarations of one family differ only in the names that they hold, so the file may write them once. */
  family?: string;
  shape: Shape;
  doc?: Doc;
}

export type Declarations = Record<string, Declaration>;

export type NamedShape = Extract<Shape, { kind: "import" | "global" }>;
