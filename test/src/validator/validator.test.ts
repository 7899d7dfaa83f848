import { Readable } from "node:stream";
import { describe, expect, test, vi } from "vitest";
import { echo, failures, setups } from "../../support/brokers";

describe.each(setups)("Moleculer $moleculer, Zod $zod", (setup) => {
  const { z, zod, moleculer, load, Errors, ZodParams, ZodValidator, serve, start, startRemote } = setup;
  const v = load("valibot");
  const shape = { id: z.coerce.number().default(1) };
  const rules = { id: "number|convert|default:1", $$strict: "remove" };
  const kinds = {
    "ZodParams.schema": new ZodParams(shape).schema,
    ZodParams: new ZodParams(shape),
    "bare shape": shape,
    "z.object": z.object(shape),
    Valibot: v.object({ id: v.optional(v.pipe(v.unknown(), v.transform(Number), v.number()), 1) }),
    "fastest-validator": rules,
  };

  describe.each(Object.entries(kinds))("%s", (_, params) => {
    test("parses a copy, whatever object the caller sends", async () => {
      const call = await serve(params);
      const given = { id: "2", other: 1 };
      for (const value of [given, Object.freeze({ ...given }), Object.assign(Object.create(null), given)]) {
        expect(await call(value)).toEqual({ id: 2 });
        expect({ ...value }).toEqual({ id: "2", other: 1 });
      }
      for (const nothing of [undefined, null, {}]) expect(await call(nothing)).toEqual({ id: 1 });
      expect(await failures(call({ id: "x" }))).toEqual(["id: number"]);
    });

    test("validates events without changing what other listeners get", async () => {
      const heard = [];
      const listener = (name, event) => ({
        name,
        events: { ping: { ...event, handler: (ctx) => void heard.push([name, ctx.params]) } },
      });
      const broker = await start([listener("checked", { params }), listener("plain", {})]);
      await broker.broadcast("ping", { id: "2", other: 1 });
      await broker.emit("ping", { id: "x" });
      await broker.emit("ping");
      expect(heard).toEqual([
        ["checked", { id: 2 }],
        ["plain", { id: "2", other: 1 }],
        ["plain", { id: "x" }],
        ["checked", { id: 1 }],
        ["plain", null],
      ]);
    });
  });

  test("a class instance gets defaults and stripping", async () => {
    const call = await serve(shape);
    expect(
      await call(
        new (class Query {
          other = 1;
        })(),
      ),
    ).toStrictEqual({ id: 1 });
  });

  test.each([
    ["passthrough", new ZodParams({}, { passthrough: true })],
    ["catchall", new ZodParams({}, { catchall: z.any() })],
    ["record", z.record(z.string(), z.any())],
    ["rules", { $$root: true, type: "object" }],
  ])("a __proto__ key pollutes nothing under %s", async (_, params) => {
    const result = await (await serve(params))(JSON.parse('{ "__proto__": { "admin": true } }'));
    expect([result.admin, {}.admin]).toEqual([undefined, undefined]);
  });

  test("failures hold Zod's issues, and what clients of the default validator read", async () => {
    const call = await serve({ items: z.array(z.object({ name: z.string().min(2) })) }, { nodeID: "here" });
    const error = await call({ items: [{ name: "a" }] }).catch((reason) => reason);
    expect(error).toBeInstanceOf(Errors.ValidationError);
    expect(error.data).toMatchObject([
      {
        code: "too_small",
        minimum: 2,
        path: ["items", 0, "name"],
        field: "items[0].name",
        type: "stringMin",
        message: expect.stringContaining("2 character"),
        nodeID: "here",
        action: "test.echo",
      },
    ]);
  });

  test("fields and types are named as fastest-validator names them", async () => {
    const pairs = {
      missing: [z.string(), "string", undefined],
      wrong: [z.boolean(), "boolean", 1],
      big: [z.number().max(1), "number|max:1", 2],
      whole: [z.number().int(), "number|integer", 1.5],
      mail: [z.string().email(), "email", "a"],
      choice: [z.enum(["a", "b"]), { type: "enum", values: ["a", "b"] }, "c"],
      list: [z.array(z.string()), "string[]", [1]],
    };
    const column = (index) =>
      Object.fromEntries(Object.entries(pairs).map(([key, row]) => [key, row[index]]));
    const wanted = await failures((await serve(column(1), { validator: true }))(column(2)));
    expect(wanted).toHaveLength(7);
    expect(await failures((await serve(column(0)))(column(2)))).toEqual(wanted);
  });

  test("a BigInt bound crosses the transporter, in the registry and in a failure", async () => {
    const params = { id: z.coerce.bigint().min(5n).default(7n) };
    const { client } = await startRemote({ name: "test", actions: { echo: { params, handler: () => 1 } } });
    expect(await failures(client.call("test.echo", { id: "1" }))).toEqual(["id: too_small"]);
  });

  test("a failure, or a callback that throws, reaches the fallback and frees the bulkhead", async () => {
    const params = { id: z.string().refine((id) => JSON.parse(id)) };
    const bulkhead = { enabled: true, concurrency: 1 };
    const get = { params, bulkhead, fallback: (_, error) => error.name, handler: () => "ran" };
    const broker = await start({ name: "test", actions: { get } });
    const results = await Promise.all([1, "{", "1"].map((id) => broker.call("test.get", { id })));
    expect(results).toEqual(["ValidationError", "SyntaxError", "ran"]);
  });

  test("callbacks run once a call, beside asynchronous ones and on failure too", async () => {
    const transform = vi.fn((text) => text.length);
    const isFree = vi.fn((name) => Promise.resolve(name !== "taken"));
    const call = await serve({ size: z.string().transform(transform), name: z.string().refine(isFree) });
    expect(await call({ size: "ab", name: "free" })).toEqual({ size: 2, name: "free" });
    expect(await failures(call({ size: "ab", name: "taken" }))).toEqual(["name: custom"]);
    expect([transform.mock.calls.length, isFree.mock.calls.length]).toEqual([2, 2]);
  });

  test("the first call that has to wait loses no issue, and repeats no callback", async () => {
    const seen = [];
    const note = (name) => (value) => seen.push(`${name} ${value}`) && value;
    const item = z.preprocess(note("before"), z.string()).refine((name) => note("check")(name) !== "bad");
    const late = z.string().superRefine(async (_, context) => {
      await note("late")("a");
      context.addIssue({ code: "custom", message: "Late" });
    });
    const kind = z.discriminatedUnion("is", [z.object({ is: z.literal("a"), late })]);
    const call = await serve({ items: z.array(z.lazy(() => item)), kind, last: item });
    const given = { items: ["ok", "bad"], kind: { is: "a", late: "a" }, last: "z" };
    const wanted = ["before bad", "before ok", "before z", "check bad", "check ok", "check z", "late a"];
    for (const _ of ["first", "second"]) {
      expect((await failures(call(given))).sort()).toEqual(["items[1]: custom", "kind.late: custom"]);
      expect(seen.splice(0).sort()).toEqual(wanted);
    }
  });

  test.runIf(zod === 4)("asynchronous callbacks are found wherever they hide", async () => {
    const later = async (value) => value;
    const tree = z.object({
      name: z.string().refine(later),
      get child() {
        return tree.optional();
      },
    });
    const hidden = [
      z.lazy(() => z.string().transform(later)),
      z.codec(z.string(), z.string(), { decode: later, encode: later }),
      z.custom(later),
      z.union([z.number(), z.string().superRefine(async () => {})]),
    ];
    for (const id of hidden) expect(await (await serve({ id }))({ id: "a" })).toEqual({ id: "a" });
    expect(await (await serve(tree))({ name: "a" })).toEqual({ name: "a" });
    expect(await (await serve(new ZodParams(tree, { deepPartial: true })))({ child: {} })).toEqual({
      child: {},
    });
  });

  test("a synchronous schema runs the handler in the same tick", async () => {
    const handler = vi.fn();
    // Zod 3 cannot tell beforehand whether a callback will wait.
    const params = { id: zod === 3 ? z.string().default("0") : z.string().transform(Number).refine(Boolean) };
    const broker = await start({ name: "test", actions: { get: { params, handler } } });
    const pending = broker.call("test.get", { id: "1" });
    expect(handler).toHaveBeenCalledOnce();
    await pending;
  });

  test.each(["published", "private"])(
    "a retry of a %s action starts from the caller's params",
    async (visibility) => {
      const seen = [];
      function handler(ctx) {
        if (seen.push(ctx.params.id) < 3) throw new Errors.MoleculerRetryableError("Again");
      }
      const get = { visibility, params: { id: z.string().transform(Number) }, handler };
      const broker = await start(
        { name: "test", actions: { get } },
        { retryPolicy: { enabled: true, delay: 1 } },
      );
      await broker.getLocalService("test").actions.get({ id: "1" });
      expect(seen).toEqual([1, 1, 1]);
    },
  );

  test("no params mean nothing to a schema that takes nothing", async () => {
    expect(await (await serve(z.void()))()).toBe(undefined);
    expect(await (await serve(z.string().default("a")))()).toBe("a");
    expect(await (await serve(z.string().nullable()))(null)).toBe(null);
    expect(await (await serve(v.nullable(v.string())))(null)).toBe(null);
    expect(await failures((await serve({ id: z.string() }))(null))).toEqual(["id: required"]);
  });

  test.runIf(moleculer === "0.14")("a stream stays the params", async () => {
    const stream = Readable.from([]);
    expect(await (await serve(new ZodParams({})))(stream)).toBe(stream);
  });

  test.each([
    ["synchronous", (result) => result],
    ["asynchronous", async (result) => result],
  ])("a hand-made %s Standard Schema works", async (_, deliver) => {
    const issues = [{ message: "Odd", path: [{ key: "n" }] }];
    const validate = ({ n }) => deliver(n % 2 === 0 ? { value: { half: n / 2 } } : { issues });
    const call = await serve({ "~standard": { version: 1, vendor: "own", validate } });
    expect(await call({ n: 4 })).toEqual({ half: 2 });
    expect(await failures(call({ n: 3 }))).toEqual(["n: invalid"]);
    expect(await failures(call(null))).toEqual(["n: required"]);
  });

  test("fastest-validator keeps its options, custom rules, functions and classes", async () => {
    const validator = new ZodValidator({
      useNewCustomCheckerFunction: true,
      aliases: { short: { type: "string", max: 2 } },
    });
    validator.validator.add("even", () => ({
      source: 'if (value % 2) errors.push({ type: "even", field }); return value;',
    }));
    const params = {
      name: "short",
      count: "even",
      at: { type: "class", instanceOf: Date },
      deep: { type: "object", props: { n: { type: "number", custom: (n) => n * 2 } } },
    };
    const call = await serve(params, { validator });
    const given = { name: "ab", count: 2, at: new Date(), deep: { n: 1 } };
    expect(await call(given)).toEqual({ ...given, deep: { n: 2 } });
    expect(given.deep.n).toBe(1);
    expect(await failures(call({ ...given, name: "abc", count: 1 }))).toEqual([
      "name: stringMax",
      "count: even",
    ]);
  });

  test("the internal services work", async () => {
    const broker = await start({
      name: "test",
      actions: { echo: { params: { id: z.bigint().max(1n) }, handler: echo } },
    });
    expect(await broker.call("$node.actions", { skipInternal: "true" })).toMatchObject([
      { name: "test.echo" },
    ]);
    expect((await broker.call("$node.options")).validator).toEqual({ type: "ZodValidator" });
  });

  test("paramName, compile and validate work as on the default validator", async () => {
    const validator = new ZodValidator({ paramName: "input" });
    const broker = await start(
      { name: "test", actions: { echo: { input: shape, handler: echo } } },
      { validator },
    );
    expect(await broker.call("test.echo")).toEqual({ id: 1 });
    expect(validator.validate({ id: 1 }, shape)).toBe(true);
    expect(() => validator.validate({ id: "x" }, kinds.ZodParams.schema)).toThrow(Errors.ValidationError);
    expect(validator.compile({ id: "number" })({})).toMatchObject([{ type: "required" }]);
  });

  test("the default validator refuses a ZodParams, and says what to set", async () => {
    await expect(serve(new ZodParams(z.string()).schema, { validator: true })).rejects.toThrow(
      "new ZodValidator()",
    );
  });
});
