import { describe, expect, test } from "vitest";
import { failures, setups } from "../../support/brokers";

describe.each(setups)("Moleculer $moleculer, Zod $zod", ({ z, zod, load, ZodParams, serve }) => {
  const shape = { id: z.string(), age: z.number().optional() };
  const extra = { id: "a", other: 1 };
  const withOptions = (options, source = shape) => serve(new ZodParams(source, options).schema);

  test.each([
    [undefined, extra, { id: "a" }],
    [{ partial: true }, {}, {}],
    [{ partial: { id: true } }, {}, {}],
    [{ partial: true, required: { age: true } }, { age: 1 }, { age: 1 }],
    [{ passthrough: true }, extra, extra],
    [{ looseObject: true }, extra, extra],
    [{ strip: true, passthrough: true, strict: true }, extra, { id: "a" }],
    [{ strict: false }, extra, { id: "a" }],
    [{ catchall: z.coerce.string(), strict: true }, extra, { id: "a", other: "1" }],
  ])("options %# accept", async (options, given, wanted) => {
    expect(await (await withOptions(options))(given)).toStrictEqual(wanted);
  });

  test.each([
    [{ partial: { age: true } }, {}, "id: required"],
    [{ required: true }, { id: "a" }, "age: required"],
    [{ required: { age: true } }, { id: "a" }, "age: required"],
    [{ strict: true }, extra, ": objectStrict"],
    [{ strictObject: true }, extra, ": objectStrict"],
    [{ catchall: z.string() }, extra, "other: string"],
    [{ refine: ({ age }) => age }, { id: "a" }, ": custom"],
    [
      { refine: { validator: async ({ age }) => age, params: { path: ["age"] } } },
      { id: "a" },
      "age: custom",
    ],
  ])("options %# refuse", async (options, given, wanted) => {
    expect(await failures((await withOptions(options))(given))).toEqual([wanted]);
  });

  test("superRefine runs before refine, on parsed values", async () => {
    const seen = [];
    const call = await withOptions(
      {
        refine: ({ id }) => seen.push(["refine", id]),
        superRefine: ({ id }) => void seen.push(["super", id]),
      },
      { id: z.coerce.number() },
    );
    await call({ id: "1" });
    expect(seen).toEqual([
      ["super", 1],
      ["refine", 1],
    ]);
  });

  test("deepPartial reaches through arrays, tuples and wrappers, and keeps checks", async () => {
    const item = z.object({ id: z.string().min(2) });
    const source = { list: z.array(item).max(1), pair: z.tuple([item]), maybe: item.nullable().optional() };
    const call = await withOptions({ deepPartial: true }, source);
    expect(await call({ list: [{}], pair: [{}], maybe: {} })).toEqual({ list: [{}], pair: [{}], maybe: {} });
    expect(await failures(call({ list: [{}, {}], maybe: { id: "a" } }))).toEqual([
      "list: arrayMax",
      "maybe.id: stringMin",
    ]);
  });

  test("partial treats a default as that Zod does", async () => {
    const source = { limit: z.number().default(1) };
    expect(await (await withOptions({ partial: true }, source))({})).toEqual(
      z.object(source).partial().parse({}),
    );
  });

  test("a whole schema keeps its own rules under the options", async () => {
    const call = await withOptions({ partial: true }, z.object(shape).strict());
    expect(await call({})).toEqual({});
    expect(await failures(call(extra))).toEqual([": objectStrict"]);
    expect(await (await withOptions(undefined, z.array(z.coerce.number())))(["1"])).toEqual([1]);
  });

  test("defaults, coercion, preprocessing and transforms reach the handler", async () => {
    const call = await withOptions(undefined, {
      limit: z.number().default(10),
      at: z.coerce.date(),
      tags: z.preprocess((text) => text.split(","), z.array(z.string())).transform((tags) => new Set(tags)),
    });
    expect(await call({ at: 0, tags: "a,b" })).toEqual({
      limit: 10,
      at: new Date(0),
      tags: new Set(["a", "b"]),
    });
  });

  test("an empty shape strips every key", async () => {
    expect(await (await withOptions(undefined, {}))(extra)).toEqual({});
  });

  test("the validator and the fields of .schema can be reused", () => {
    const base = new ZodParams(shape, { strict: true });
    expect(base.validator.safeParse(extra).success).toBe(false);
    const derived = new ZodParams({ ...base.schema, other: base.schema.id.optional() });
    expect(derived.validator.parse({ id: "a", other: "b", more: 1 })).toEqual({ id: "a", other: "b" });
  });

  const other = load(zod === 3 ? "zod/v4" : "zod/v3");

  test("the other generation of Zod works beside the installed one", async () => {
    const call = await withOptions({ strict: true }, { id: other.string() });
    expect(await failures(call({ id: 1 }))).toEqual(["id: string"]);
  });

  test.each([
    [() => new ZodParams({ id: "string" }), '"id" is not a schema'],
    [() => new ZodParams(undefined), "takes a shape"],
    [() => new ZodParams(shape, { partal: true }), 'no option "partal"'],
    [() => new ZodParams(shape, { partial: { di: true } }), '"di", which is not a field'],
    [() => new ZodParams(shape, { refine: {} }), '"refine" must be a function'],
    [() => new ZodParams(z.string(), { strict: true }), '"strict" can only be added to a shape'],
    [() => new ZodParams({ a: z.string(), b: other.string() }), '"a" and "b" mix Zod 3 with Zod 4'],
    [() => new ZodParams({ a: load("valibot").string() }), '"a" is not a schema of Zod'],
  ])("mistake %# is named", (create, message) => {
    expect(create).toThrow(message);
  });
});
