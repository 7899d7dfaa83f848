// Zod's schemas are read by their structure, never through Zod's own helper types. So one definition serves
// Zod 3, Zod 4 and a second copy of either, and the main entry needs no Zod to compile.
import type { Member, Without } from "../internal/basics";
import type { Flatten } from "./flatten";
import type { FromSlots, Slot } from "./from-slots";
import type { Side, StandardType } from "./standard-schema";

/** How Zod 4 marks a field that may be left out. */
interface Optionality {
  input: { optin: "optional" | "defaulted" };
  output: { optout: "optional" | "defaulted" };
}

type IsOptional<Field, View extends Side> = Field extends { _zod: unknown }
  ? Field["_zod"] extends Optionality[View]
    ? true
    : false
  : undefined extends StandardType<Field, View>
    ? true
    : false;

/** `{ _def: { typeName: ZodOptional } }` and `{ _zod: { def: { type: "optional" } } }` both give "optional". */
type Kind<Field> = Field extends { _zod: { def: { type: infer Name } } }
  ? Name
  : Field extends { _def: { typeName: infer Name extends string } }
    ? `${Name}` extends `Zod${infer Rest}`
      ? Lowercase<Rest>
      : unknown
    : unknown;

type Definition<Field> = Field extends { _zod: { def: infer Found } }
  ? Found
  : Field extends { _def: infer Found }
    ? Found
    : never;

type DeepPartial<Field, View extends Side, Name = Kind<Field>> = Name extends "object"
  ? WholeObjectType<Field, { deepPartial: true }, View>
  : Name extends "array"
    ? DeepPartial<Member<Field, "element">, View>[]
    : Name extends "optional" | "nullable"
      ?
          | DeepPartial<Member<Definition<Field>, "innerType">, View>
          | (Name extends "optional" ? undefined : null)
      : Name extends "tuple"
        ? DeepPartialTuple<Member<Definition<Field>, "items">, Member<Definition<Field>, "rest">, View>
        : StandardType<Field, View>;

type DeepPartialItems<Items, View extends Side> = {
  -readonly [Index in keyof Items]: DeepPartial<Items[Index], View>;
};

type DeepPartialTuple<Items, Rest, View extends Side> = [Rest] extends [null]
  ? DeepPartialItems<Items, View>
  : [...Extract<DeepPartialItems<Items, View>, unknown[]>, ...StandardType<Rest, View>[]];

/** Whether an option that is `true` or a mask covers a key. */
type Covers<Options, Name extends string, Key> = Options extends { [Option in Name]: infer Mask }
  ? Mask extends true | { [Masked in Key & PropertyKey]: true }
    ? true
    : false
  : false;

type Unwrapped3<Field> =
  Kind<Field> extends "optional" ? Unwrapped3<Member<Definition<Field>, "innerType">> : Field;

type Value<Field, Options, View extends Side> = Options extends { deepPartial: true }
  ? DeepPartial<Field, View>
  : StandardType<Field, View>;

// Zod 4 forbids `undefined`; Zod 3 only takes `.optional()` off, so a default still stands in.
type RequiredSlot<Field, Options, View extends Side> = Field extends { _zod: unknown }
  ? Slot<Exclude<Value<Field, Options, View>, undefined>, false>
  : Slot<Value<Unwrapped3<Field>, Options, View>, IsOptional<Unwrapped3<Field>, View>>;

type FieldSlot<Field, Key, Options, View extends Side> = [keyof Options] extends [never]
  ? Slot<StandardType<Field, View>, IsOptional<Field, View>>
  : true extends Covers<Options, "required", Key>
    ? RequiredSlot<Field, Options, View>
    : true extends Covers<Options, "partial", Key> | Covers<Options, "deepPartial", Key>
      ? Slot<Value<Field, Options, View> | undefined, true>
      : Slot<StandardType<Field, View>, IsOptional<Field, View>>;

type Fields<Shape, Options, View extends Side> = FromSlots<{
  [Key in keyof Shape]: FieldSlot<Shape[Key], Key, Options, View>;
}>;

/** The type of undeclared keys, in a tuple: `[never]` where there are none. */
type Others<Options, View extends Side, Otherwise> = Options extends { catchall: infer Schema extends object }
  ? [StandardType<Schema, View>]
  : Options extends { strip: true } | { strict: true } | { strictObject: true }
    ? [never]
    : Options extends { passthrough: true } | { looseObject: true }
      ? [unknown]
      : [Otherwise];

// No object literal can satisfy `{ id: string } & { [key: string]: number }`, so for callers the index
// signature also admits the declared fields' types.
type WithOthers<Known, Other extends [unknown], View extends Side> = Other extends [never]
  ? Known
  : unknown extends Other[0]
    ? Flatten<Known & { [key: string]: Other[0] }>
    : View extends "input"
      ? Flatten<Known & { [key: string]: Other[0] | Known[keyof Known] }>
      : Known & { [key: string]: Other[0] };

/** The input or output of a Zod shape under ZodParams' options. */
export type ShapeType<Shape, Options, View extends Side, OtherKeys = never> = WithOthers<
  Fields<Shape, Options, View>,
  Others<Options, View, OtherKeys>,
  View
>;

type IndexType<Type> = string extends keyof Type ? Member<Type, string & {}> : never;

/** The same for a `z.object()`, which keeps its own rule for undeclared keys unless an option sets one. */
export type WholeObjectType<Schema, Options, View extends Side, Added = {}> = ShapeType<
  Omit<Member<Schema, "shape">, keyof Added> & Added,
  Options,
  View,
  IndexType<StandardType<Schema, View>>
>;

type Refinements = "refine" | "superRefine";

/** The input or output of `new ZodParams(source, options)`. */
export type ZodParamsType<Source, Options, View extends Side> = Source extends { "~standard": unknown }
  ? [Exclude<keyof Options, Refinements>] extends [never]
    ? StandardType<Source, View>
    : WholeObjectType<Source, Options, View>
  : ShapeType<Without<Source, "~contract">, Options, View>;
