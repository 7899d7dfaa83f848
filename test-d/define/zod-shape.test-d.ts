import { expectType } from "tsd";
import { z } from "zod";
import { ZodParams } from "../../src/zod";

const shape = { id: z.string(), limit: z.number().default(10), note: z.string().optional() };

const plain = new ZodParams({ ...shape, count: z.string().transform(Number) });
expectType<{ id: string; limit?: number | undefined; note?: string | undefined; count: string }>(plain.call);
expectType<{ id: string; limit: number; note?: string | undefined; count: number }>(plain.context);
expectType<Promise<any>>(plain.return);
expectType<z.ZodString>(plain.validator.shape.id);

const partial = new ZodParams({ id: z.string(), age: z.number() }, { partial: { age: true } });
expectType<{ id: string; age?: number | undefined }>(partial.call);
expectType<{ id: string; age?: number | undefined }>(partial.validator.parse({}));

const required = new ZodParams(shape, { required: true });
expectType<{ id: string; limit: number; note: string }>(required.call);

const deep = new ZodParams({ list: z.array(z.object({ id: z.string() })) }, { deepPartial: true });
expectType<{ list?: { id?: string | undefined }[] | undefined }>(deep.context);

const loose = new ZodParams({ id: z.string() }, { passthrough: true });
expectType<{ id: string; [key: string]: unknown }>(loose.call);
expectType<{ id: string }>(new ZodParams({ id: z.string() }, { passthrough: true, strip: true }).call);

const catchall = new ZodParams({ id: z.string() }, { catchall: z.number() });
expectType<{ id: string; [key: string]: string | number }>(catchall.call);
expectType<{ id: string } & { [key: string]: number }>(catchall.context);

const refined = new ZodParams(
  { id: z.string() },
  {
    partial: true,
    refine: (value) => expectType<{ id?: string | undefined }>(value),
    superRefine: (value) => expectType<{ id?: string | undefined }>(value),
  },
);
expectType<{ id?: string | undefined }>(refined.call);
expectType<{ id: string }>(
  new ZodParams({ id: z.string() }, { refine: (value) => expectType<{ id: string }>(value) }).context,
);

expectType<string | number>(new ZodParams(z.union([z.string(), z.number()])).call);
expectType<{ id?: string | undefined }>(new ZodParams(z.object({ id: z.string() }), { partial: true }).call);
expectType<{ id: string; age: number }>(new ZodParams({ ...loose.schema, age: z.number() }).call);

expectType<Promise<string>>(new ZodParams({}, undefined, {} as Promise<string>).return);
expectType<Promise<number>>(new ZodParams({}, {}, z.string().transform(Number)).return);
expectType<Promise<string>>(new ZodParams({}, {}, "").return);

// @ts-expect-error
new ZodParams({ id: "string" });
// @ts-expect-error
new ZodParams(shape, { partal: true });
// @ts-expect-error
new ZodParams(shape, { partial: { id: true, nope: true } });
// @ts-expect-error
new ZodParams(z.string(), { partial: true });
