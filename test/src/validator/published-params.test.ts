import Ajv from "ajv/dist/2020";
import { describe, expect, test } from "vitest";
import { echo, setups } from "../../support/brokers";

const $schema = "https://json-schema.org/draft/2020-12/schema";

describe.each(setups)("Moleculer $moleculer, Zod $zod", ({ z, load, ZodParams, startRemote }) => {
  /** What another node sees of an action's params, after checking that every other view agrees. */
  async function published(params) {
    const endpoint = { params, handler: echo };
    const { server, client } = await startRemote({
      name: "test",
      actions: { echo: endpoint },
      events: { ping: endpoint },
    });
    const views = [];
    for (const broker of [client, server]) {
      const [{ action }] = await broker.call("$node.actions", { skipInternal: true });
      const [{ event }] = await broker.call("$node.events", { skipInternal: true });
      views.push(action.params, event.params);
    }
    for (const view of views) expect(view).toStrictEqual(views[0]);
    return views[0];
  }

  test("is the JSON Schema of the input", async () => {
    const shape = { id: z.string().describe("Who").transform(Number), limit: z.number().default(1) };
    expect(await published(new ZodParams(shape, { strict: true }).schema)).toEqual({
      $schema,
      type: "object",
      properties: { id: { type: "string", description: "Who" }, limit: { type: "number", default: 1 } },
      required: ["id"],
      additionalProperties: false,
    });
  });

  test("judges values as the schema does", async () => {
    const point = z.object({ x: z.number() });
    const tree = z.object({ children: z.array(z.lazy(() => tree)) });
    const cases = [
      [z.string().min(2).max(3).regex(/^a/), "ab", "a", "abcd", "bb"],
      [z.number().int().gt(0).max(4).multipleOf(2), 2, 0, 3, 6],
      [z.enum(["a", "b"]).nullable(), null, "c"],
      [z.nativeEnum({ 0: "A", A: 0 }), 0, "A"],
      [z.literal(true), true, false],
      [z.array(point).min(1), [{ x: 1 }], [], [{}]],
      [z.tuple([point, z.boolean()]), [{ x: 1 }, true], [{ x: 1 }, 1]],
      [z.record(z.string(), point), { a: { x: 1 } }, { a: 1 }],
      [z.union([z.string(), point]), "a", 1],
      [z.intersection(point, z.object({ y: z.number() })), { x: 1, y: 1 }, { x: 1 }],
      [z.object({}).catchall(z.number()).readonly(), { a: 1 }, { a: "" }],
      [z.string().brand("Id").pipe(z.string()), "a", 1],
      [tree, { children: [{ children: [] }] }, { children: [{}] }],
    ];
    const shape = Object.fromEntries(cases.map(([schema], index) => [`field${index}`, schema.optional()]));
    const accepts = new Ajv({ strict: false }).compile(await published(shape));
    for (const [index, [, good, ...bad]] of cases.entries()) {
      const verdicts = [good, ...bad].map((value) => accepts({ [`field${index}`]: value }));
      expect(verdicts, `field${index}`).toEqual([true, ...bad.map(() => false)]);
    }
  });

  test("leaves open what JSON cannot hold", async () => {
    const shape = { at: z.date(), map: z.map(z.string(), z.string()), big: z.bigint().default(1n) };
    expect((await published(shape)).properties).toEqual({ at: {}, map: {}, big: {} });
  });

  test("asks another library for its own", async () => {
    const standard = (input) => ({
      "~standard": { version: 1, vendor: "own", validate: (value) => ({ value }), jsonSchema: { input } },
    });
    expect(await published(standard(() => ({ type: "string" })))).toEqual({ $schema, type: "string" });
  });

  test.each([
    ["has none", () => load("valibot").object({})],
    [
      "throws",
      () => ({
        "~standard": {
          version: 1,
          vendor: "own",
          validate() {},
          jsonSchema: { input: () => JSON.parse("{") },
        },
      }),
    ],
  ])("admits anything where a library %s", async (_, create) => {
    expect(await published(create())).toEqual({ $schema });
  });

  test("keeps fastest-validator's rules as written", async () => {
    expect(await published({ id: "string", $$strict: true })).toEqual({ id: "string", $$strict: true });
  });
});
