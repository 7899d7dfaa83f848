/** The part of the Standard Schema interface (standardschema.dev, version 1) that this package uses. */
export type StandardSchema = {
  readonly "~standard": {
    readonly version: number;
    readonly vendor: string;
    readonly validate: (value: any) => unknown;
    readonly types?: unknown;
    readonly jsonSchema?: unknown;
  };
};

/** One of a schema's two views: what a caller sends, or what a handler receives. */
export type Side = "input" | "output";

/** A Standard Schema's declared type. A hand-made one that declares none is judged by its `validate`. */
export type StandardType<Schema, View extends Side> = 0 extends 1 & Schema
  ? DeclaredType<Schema, View>
  : Schema extends { _zod: { input: unknown; output: unknown } }
    ? Schema["_zod"][View]
    : DeclaredType<Schema, View>;

type DeclaredType<Schema, View extends Side> = Schema extends { readonly "~standard": infer Props }
  ? "types" extends keyof Props
    ? NonNullable<Props["types"]> extends { readonly [Key in View]: infer Type }
      ? Type
      : unknown
    : View extends "output"
      ? ValidatedValue<Props["validate" & keyof Props]>
      : unknown
  : unknown;

type ValidatedValue<Validate> = Validate extends (value: any) => infer Result
  ? ValueIn<Awaited<Result>>
  : unknown;

type ValueIn<Outcome> = Outcome extends { value: infer Value } ? Value : never;
