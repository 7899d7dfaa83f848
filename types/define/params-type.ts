import type { Member } from "../internal/basics";
import type { Mistake } from "../internal/mistake";
import type { DeepMerge, Override } from "./deep-merge";
import type { FastestType } from "./fastest-rules";
import type { Side, StandardSchema, StandardType } from "./standard-schema";
import type { ShapeType, WholeObjectType } from "./zod-shape";

/** Whatever `params` and `emits` accept. */
export type AnyParams = object | null | undefined;

/**
 * Asks for `AnyParams` only of a value that is not one. Asked of all, it has the compiler compare each Zod
 * schema member by member with `Schema & object`, which makes a service five times as costly to check.
 */
export type ParamsSlot<Layers> = (Layers extends AnyParams[] ? unknown : AnyParams) & Called<Layers>[0];

type Factory = (...args: any) => { "~standard": unknown };

type Uncalled<Params> = keyof Params & ("~standard" | "~contract" | "validator") extends never
  ? Exclude<Extract<Params[keyof Params], Factory>, { "~standard": unknown }>
  : never;

type CalledFields = {
  [key: string]: { "~standard": unknown } | Mistake<"This makes a schema. Call it, as in z.string().">;
};

/** Refuses `z.string` for `z.string()`. In a tuple, as `Returning` is, for the sake of generic factories. */
type Called<Layers> = 0 extends 1 & Layers
  ? [any]
  : [Uncalled<Member<Layers, "0">>] extends [never]
    ? [unknown]
    : 0 extends 1 & Uncalled<Member<Layers, "0">>
      ? [unknown]
      : [CalledFields];

type Shape<Fields, Options, Result> = { kind: "shape"; fields: Fields; options: Options; result: Result };
type Whole<Input, Output, Result> = { kind: "whole"; input: Input; output: Output; result: Result };
type Rules<Written> = { kind: "rules"; rules: Written; result: any };

/** Members are read by name, and only where needed: `infer` would work each of them out. */
type FromContract<Contract, Fields> = [Member<Contract, "whole">] extends [undefined]
  ? Shape<Fields, Member<Contract, "options">, Member<Contract, "result">>
  : [keyof Fields] extends [never]
    ? Whole<Member<Contract, "input">, Member<Contract, "output">, Member<Contract, "result">>
    : Whole<
        WholeObjectType<Member<Contract, "whole">, Member<Contract, "options">, "input", Fields>,
        WholeObjectType<Member<Contract, "whole">, Member<Contract, "options">, "output", Fields>,
        Member<Contract, "result">
      >;

/** Sorts one `params` value into its kind: "shape", "whole", "rules", "cleared" or "absent". */
type Classify<Params> = 0 extends 1 & Params
  ? Whole<any, any, any>
  : [Params] extends [null]
    ? { kind: "cleared"; result: any }
    : [Params] extends [{ "~shape": object }]
      ? Params["~shape"]
      : [Params] extends [StandardSchema]
        ? Whole<StandardType<Params, "input">, StandardType<Params, "output">, any>
        : [Params] extends [object]
          ? string extends keyof Params
            ? Whole<any, unknown, any>
            : ClassifyObject<Params>
          : { kind: "absent"; result: any };

type ClassifyObject<Params> = "~declared" extends keyof Params
  ? Classify<Required<Params>["~declared"]>
  : "~contract" extends keyof Params
    ? FromContract<NonNullable<Params["~contract"]>, Omit<Params, "~contract">>
    : "schema" | "validator" | "call" | "context" | "return" extends keyof Params
      ? Classify<Member<Params, "schema">>
      : [Extract<Params[keyof Params], StandardSchema>] extends [never]
        ? Rules<Params>
        : Shape<Params, {}, any>;

type MergeTwo<Winner, Loser> = Winner extends { kind: "absent" } | Rules<Record<string, never>>
  ? Loser extends { kind: "absent" }
    ? Winner
    : Loser
  : [Winner, Loser] extends [Shape<infer Fields, infer Options, infer Result>, Shape<infer Others, any, any>]
    ? Shape<Override<Fields, Others>, Options, Result>
    : [Winner, Loser] extends [Rules<infer Written>, Rules<infer Inherited>]
      ? Rules<DeepMerge<Written, Inherited>>
      : Winner;

/** Merges the `params` that a service and its mixins give one action, listed by precedence. */
type Merge<Layers, Winner = { kind: "absent"; result: any }> = Layers extends [infer First, ...infer Rest]
  ? Classify<First> extends { kind: "cleared" }
    ? Winner
    : Merge<Rest, MergeTwo<Winner, Classify<First>>>
  : Winner;

/** Most actions have one layer, and nothing to merge. */
type Resolved<Layers> = Layers extends { length: 1; 0: infer Only } ? Classify<Only> : Merge<Layers>;

/** The input or output of merged params; `Otherwise` where there are none. */
export type ParamsType<Layers, View extends Side, Otherwise = unknown> =
  Resolved<Layers> extends infer Merged
    ? Merged extends Shape<infer Fields, infer Options, any>
      ? ShapeType<Fields, Options, View>
      : Merged extends Whole<any, any, any>
        ? Merged[View]
        : Merged extends Rules<infer Written>
          ? FastestType<Written, View>
          : Otherwise
    : never;

/** The return type that a ZodParams declares; `any` where none does. */
export type DeclaredResult<Layers> = Member<Resolved<Layers>, "result">;
