import { z } from "zod";
import { defineService } from "../../src";
import { ZodParams } from "../../src/zod";
import { exactly } from "./exactly";

const shape = { id: z.string(), limit: z.number().default(10), note: z.string().optional() };

const plain = new ZodParams({ ...shape, count: z.string().transform(Number) });
exactly<{ id: string; limit?: number | undefined; note?: string | undefined; count: string }>()(plain.call);
exactly<{ id: string; limit: number; note?: string | undefined; count: number }>()(plain.context);
exactly<Promise<any>>()(plain.return);
exactly<z.ZodString>()(plain.validator.shape.id);

const partial = new ZodParams({ id: z.string(), age: z.number() }, { partial: { age: true } });
exactly<{ id: string; age?: number | undefined }>()(partial.call);
exactly<{ id: string; age?: number | undefined }>()(partial.validator.parse({}));

const required = new ZodParams(shape, { required: true });
exactly<{ id: string; limit: number; note: string }>()(required.context);

const deep = new ZodParams({ list: z.array(z.object({ id: z.string() })) }, { deepPartial: true });
exactly<{ list?: { id?: string | undefined }[] | undefined }>()(deep.context);

const loose = new ZodParams({ id: z.string() }, { passthrough: true });
exactly<{ id: string; [key: string]: unknown }>()(loose.call);
exactly<{ id: string }>()(new ZodParams({ id: z.string() }, { passthrough: true, strip: true }).call);

const catchall = new ZodParams({ id: z.string() }, { catchall: z.number() });
exactly<{ id: string; [key: string]: string | number }>()(catchall.call);
exactly<{ id: string } & { [key: string]: number }>()(catchall.context);

const refined = new ZodParams(
  { id: z.string() },
  {
    partial: true,
    refine: (value) => exactly<{ id?: string | undefined }>()(value),
    superRefine: (value) => exactly<{ id?: string | undefined }>()(value),
  },
);
exactly<{ id?: string | undefined }>()(refined.call);
exactly<{ id: string }>()(
  new ZodParams({ id: z.string() }, { refine: (value) => exactly<{ id: string }>()(value) }).context,
);

exactly<string | number>()(new ZodParams(z.union([z.string(), z.number()])).call);
exactly<{ id?: string | undefined }>()(new ZodParams(z.object({ id: z.string() }), { partial: true }).call);
exactly<{ id: string; age: number }>()(new ZodParams({ ...loose.schema, age: z.number() }).call);

exactly<Promise<string>>()(new ZodParams({}, undefined, {} as Promise<string>).return);
exactly<Promise<number>>()(new ZodParams({}, {}, z.string().transform(Number)).return);
exactly<Promise<string>>()(new ZodParams({}, {}, "").return);

const tuples = new ZodParams(
  { pair: z.tuple([z.object({ a: z.string() })]).nullable() },
  { deepPartial: true },
);
exactly<{ pair?: [{ a?: string | undefined }] | null | undefined }>()(tuples.call);
exactly<{ id: string }>()(new ZodParams({ id: z.string() }, { strictObject: true }).call);
exactly<{ id?: string | undefined; [key: string]: unknown }>()(
  new ZodParams({ id: z.string() }, { looseObject: true, partial: true }).context,
);
exactly<typeof partial.call>()({} as NonNullable<(typeof partial.schema)["~contract"]>["input"]);

// @ts-expect-error
new ZodParams({ id: "string" });
// @ts-expect-error
new ZodParams(shape, { partal: true });
// @ts-expect-error
new ZodParams(shape, { partial: { id: true, nope: true } });
// @ts-expect-error
new ZodParams(z.string(), { partial: true });

// A ZodParams that is one of several, that is spread from another, or whose keys are not known.
declare const flag: boolean;
declare const fields: Record<string, z.ZodString>;
defineService({
  name: "shapes",
  actions: {
    either: {
      params: flag ? new ZodParams({ id: z.string() }) : new ZodParams({ size: z.number() }),
      handler: (ctx) => exactly<{ id: string } | { size: number }>()(ctx.params),
    },
    spread: {
      params: new ZodParams({ ...new ZodParams({ id: z.string() }).schema, size: z.number() }),
      handler: (ctx) => exactly<{ id: string; size: number }>()(ctx.params),
    },
    dynamic: { params: new ZodParams(fields), handler: (ctx) => exactly<unknown>()(ctx.params) },
  },
});

// A helper may take any ZodParams.
export const everyKind: ZodParams<any, any, any>[] = [plain, partial];
