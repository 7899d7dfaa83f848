import type * as zod3 from "zod/v3";
import type * as zod4 from "zod/v4";
import type { StandardSchema, StandardType } from "../../types/define/standard-schema";
import type { ZodParamsType } from "../../types/define/zod-shape";
import { fieldsOf, isSchema, pack, strayKey } from "../params/pack";
import { headerOf, unseal } from "../params/sealed";
import { buildSchema, checkOptions } from "./build";
import { dialectOf } from "./dialect";
import { zod4Mini } from "./dialect-4";
import type { Options as AnyOptions, ObjectOptions, RefineOptions } from "./options";

/**
 * One that was spread from `.schema` has a type-only key among its fields. To ask for schemas here would make the
 * compiler work out both sides of every field.
 */
type Shape = { "~contract"?: object; readonly [key: string]: object | undefined };

type FieldsOf<Source> = Source extends StandardSchema
  ? Source extends { shape: infer Fields }
    ? Fields
    : never
  : Omit<Source, "~contract">;

type Result<Return> = 0 extends 1 & Return
  ? any
  : [Return] extends [StandardSchema]
    ? StandardType<Return, "output">
    : Awaited<Return>;

/** Not Zod's `ZodRawShape`: comparing the schemas of two copies of Zod exhausts the compiler (TS2589). */
type AnyFields = Record<string, any>;

type Validator<Source, Options, Input, Output> = [keyof Options, Source] extends [never, StandardSchema]
  ? Source
  : (Source extends StandardSchema ? Source : FieldsOf<Source>[keyof FieldsOf<Source>]) extends {
        _zod: unknown;
      }
    ? [keyof Options, Source] extends [never, infer Fields extends AnyFields]
      ? zod4.ZodObject<Fields>
      : zod4.ZodType<Output, Input>
    : [keyof Options, Source] extends [never, infer Fields extends AnyFields]
      ? zod3.ZodObject<Fields>
      : zod3.ZodType<Output, zod3.ZodTypeDef, Input>;

/**
 * Infers the options key by key. Inferred as one object, they would be lost whenever a refinement's
 * argument has no annotation, because the compiler needs them to type that very argument.
 */
type GivenOptions<Source, Options> = { [Name in keyof Options]: Options[Name] } & RefineOptions<
  NoInfer<ZodParamsType<Source, Settled<Options>, "output">>
> &
  NoInfer<Allowed<FieldsOf<Source>, Options>>;

type Settled<Options> = unknown extends Options ? {} : Options;

type Allowed<Fields, Options> = ([Fields] extends [never] ? {} : ObjectOptions<keyof Fields>) & {
  [Name in keyof Options]: Name extends keyof RefineOptions
    ? unknown
    : [Fields] extends [never]
      ? "This option needs a shape or a z.object()"
      : Name extends "partial" | "required"
        ? Options[Name] extends object
          ? { [Key in keyof Options[Name]]: Key extends keyof Fields ? boolean : "There is no such field" }
          : unknown
        : Name extends keyof ObjectOptions
          ? unknown
          : "ZodParams has no such option";
};

/**
 * The params of an action or event: one Zod shape or schema that gives validation and every type.
 *
 * @example
 * const getUser = new ZodParams({ id: z.string() }, { strict: true }, z.object({ name: z.string() }));
 */
export class ZodParams<Source extends Shape | StandardSchema, const Options = {}, Return = any> {
  /** The value for `params`. Spread it to add fields. */
  readonly schema: (Source extends StandardSchema ? {} : FieldsOf<Source>) & {
    "~contract"?: {
      input: ZodParamsType<Source, Options, "input">;
      output: ZodParamsType<Source, Options, "output">;
      result: Result<Return>;
      options: Options;
      whole: Source extends StandardSchema ? Source : undefined;
    };
  };

  /** The Zod schema, with the options applied. */
  declare readonly validator: Validator<
    Source,
    Options,
    ZodParamsType<Source, Options, "input">,
    ZodParamsType<Source, Options, "output">
  >;

  /** Type only: what a caller sends. */
  declare readonly call: ZodParamsType<Source, Options, "input">;

  /** Type only: what the handler finds in `ctx.params`. */
  declare readonly context: ZodParamsType<Source, Options, "output">;

  /** Type only: what a call resolves to. */
  declare readonly return: Promise<Result<Return>>;

  /** Type only: what `defineService` reads of a shape, without the detour through `schema`. */
  declare readonly "~shape": keyof Source & ("~standard" | "~contract") extends never
    ? { kind: "shape"; fields: Source; options: Options; result: Result<Return> }
    : unknown;

  /**
   * @param source A shape, as for `z.object`, or a whole Zod schema.
   * @param _returnType A Zod schema, or any value, of the result's type. Results are not validated.
   */
  constructor(source: Source, options?: GivenOptions<Source, Options>, _returnType?: Return) {
    const given = options as AnyOptions | undefined;
    const { header, fields } = readSource(source);
    checkOptions(given ?? {}, Object.keys({ ...(header.whole as { shape?: object })?.shape, ...fields }));
    const full = { ...header, ...(given && { options: { ...given } }) };
    const built = buildSchema(full, fields);
    // Zod's classic entry sets a locale, so for the fields of `zod/mini` it is loaded only when asked for.
    let validator = dialectOf(built) === zod4Mini ? undefined : built;
    Object.defineProperty(this, "validator", {
      enumerable: validator !== undefined,
      get: () => (validator ??= buildSchema(full, fields, true)),
    });
    this.schema = pack(full, fields) as never;
  }
}

function readSource(source: unknown) {
  if (isSchema(source)) return { header: { whole: unseal<StandardSchema>(source) ?? source }, fields: {} };
  if (typeof source !== "object" || source === null || Array.isArray(source)) {
    throw new TypeError("ZodParams takes a shape, such as { id: z.string() }, or a Zod schema.");
  }
  const stray = strayKey(source);
  if (stray !== undefined) throw new TypeError(`The field "${stray}" is not a schema of Zod 3.25 or 4.`);
  if (headerOf(source)?.whole) {
    throw new TypeError(
      "The .schema of a whole Zod schema has no fields to reuse. Spread that schema's .shape.",
    );
  }
  return { header: {} as { whole?: StandardSchema }, fields: fieldsOf(source) };
}
