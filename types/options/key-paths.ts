import type { Dynamic } from "../dynamic";
import type { ByMoleculerVersion, IsEmpty, Unabsorbing } from "../internal/basics";
import type { BuiltInMeta } from "../internal/context-fields";
import type { Headers, Meta } from "../mappings";

type Leaf = Function | Date | RegExp | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | Uint8Array;

/** One item for each step that is still checked. The limit keeps recursive params from multiplying. */
type Steps = [1, 1, 1];

/** What may follow a path that leads to `Value`: `""`, `.city`, `.0.name`, `[0].name`. */
type Tails<Value, Left> = "" | (unknown extends Value ? AnyTail : TailsOfEach<Value, Left>);

type AnyTail = `${"." | "["}${string}`;

type TailsOfEach<Value, Left> = Value extends Leaf
  ? never
  : Value extends object
    ? Left extends [1, ...infer Fewer]
      ? Value extends readonly (infer Item)[]
        ? ".length" | `${`.${number}` | `[${number}]`}${Tails<Item, Fewer>}`
        : IsOpen<Value> extends true
          ? AnyTail
          : `.${FieldPaths<Value, Fewer>}`
      : AnyTail
    : never;

/** Whether an object may hold keys that its type does not name. */
type IsOpen<Value> = string extends keyof Value ? true : [keyof Value] extends [never] ? true : false;

type FieldPaths<Value, Left> = keyof {
  [Key in keyof Value as string extends Key
    ? never
    : `${Key & (string | number)}${Tails<Value[Key], Left>}`]: 1;
} &
  string;

type Characters<Text> = Text extends `${infer First}${infer Rest}` ? First | Characters<Rest> : never;

type Letter = Characters<"abcdefghijklmnopqrstuvwxyz">;

/** Any path but one into meta or headers, which a plain `string` would leave unchecked. */
type AnyParamPath = Unabsorbing<`${Letter | Uppercase<Letter> | Characters<"0123456789_$[">}${string}`>;

/** The paths that lodash's `get` can follow into params. */
type ParamPath<Params> = unknown extends Params
  ? AnyParamPath
  : Params extends readonly unknown[]
    ? AnyParamPath
    : Params extends object
      ?
          | FieldPaths<Params, Steps>
          | (string extends keyof Params
              ? AnyParamPath
              : object extends Required<Params>
                ? AnyParamPath
                : never)
      : never;

type MarkedPath<Mark extends string, Open, BuiltIn = {}> =
  | `${Mark}${FieldPaths<Open & BuiltIn, Steps>}`
  | (IsEmpty<Open> extends true
      ? Unabsorbing<`${Mark}${string}`>
      : string extends keyof Open
        ? Unabsorbing<`${Mark}${string}`>
        : never);

/** A dotted path into the params, or after `#` into the meta. */
export type ShardPath<Params> = ParamPath<Params> | MarkedPath<"#", Meta, BuiltInMeta> | Dynamic;

/** The same, or on Moleculer 0.15 a path into the headers after `@`. Spelt out, so that errors use this name. */
export type CachePath<Params> =
  | ParamPath<Params>
  | MarkedPath<"#", Meta, BuiltInMeta>
  | Dynamic
  | ByMoleculerVersion<never, MarkedPath<"@", Headers>>;
