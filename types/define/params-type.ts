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
export type ParamsSlot<Layers> = Layers extends AnyParams[] ? Called<Layers[0]> : AnyParams;

type Factory = (...args: any) => { "~standard": unknown };

/** Refuses `z.string` for `z.string()`. A schema that can itself be called, as ArkType's, is none of those. */
type Called<Params> = keyof Params & ("~standard" | "~contract" | "validator") extends never
  ? [Extract<Params[keyof Params], Factory>] extends [never]
    ? unknown
    : {
        [Key in keyof Params]: 0 extends 1 & Params[Key]
          ? unknown
          : Params[Key] extends StandardSchema
            ? unknown
            : Params[Key] extends Factory
              ? Mistake<"This makes a schema. Call it, as in z.string().">
              : unknown;
      }
  : unknown;

type Shape<Fields, Options, Result> = { kind: "shape"; fields: Fields; options: Options; result: Result };
type Whole<Input, Output, Result> = { kind: "whole"; input: Input; output: Output; result: Result };
type Rules<Written> = { kind: "rules"; rules: Written; result: any };

type FromContract<Contract, Fields> = Contract extends {
  input: infer Input;
  output: infer Output;
  result: infer Result;
  options: infer Options;
  whole: infer Schema;
}
  ? [Schema] extends [undefined]
    ? Shape<Fields, Options, Result>
    : [keyof Fields] extends [never]
      ? Whole<Input, Output, Result>
      : Whole<
          WholeObjectType<Schema, Options, "input", Fields>,
          WholeObjectType<Schema, Options, "output", Fields>,
          Result
        >
  : never;

/** Sorts one `params` value into its kind: "shape", "whole", "rules", "cleared" or "absent". */
type Classify<Params> = 0 extends 1 & Params
  ? Whole<any, any, any>
  : [Params] extends [null]
    ? { kind: "cleared"; result: any }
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
    : Params extends { schema: infer Schema; validator: StandardSchema; return: Promise<unknown> }
      ? ClassifyObject<Schema>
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

/** The input or output of merged params; `Otherwise` where there are none. */
export type ParamsType<Layers, View extends Side, Otherwise = unknown> =
  Merge<Layers> extends infer Merged
    ? Merged extends Shape<infer Fields, infer Options, any>
      ? ShapeType<Fields, Options, View>
      : Merged extends Whole<any, any, any>
        ? Merged[View]
        : Merged extends Rules<infer Written>
          ? FastestType<Written, View>
          : Otherwise
    : never;

/** The return type that a ZodParams declares; `any` where none does. */
export type DeclaredResult<Layers> = Merge<Layers> extends { result: infer Result } ? Result : any;
