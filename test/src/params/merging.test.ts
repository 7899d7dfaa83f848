import { describe, expect, test } from "vitest";
import { echo, failures, setups } from "../../support/brokers";

describe.each(setups)("Moleculer $moleculer, Zod $zod", (setup) => {
  const { z, zod, Service, ZodParams, defineService, start } = setup;
  const shape = (fields, options) => new ZodParams(fields, options).schema;
  const asClass = (schema) =>
    class extends Service {
      constructor(broker) {
        super(broker);
        this.parseServiceSchema(schema);
      }
    };

  /** The first params are the service's, the rest its mixins'. */
  async function merged(form, ...layers) {
    const [own, ...mixins] = layers.map((params) => ({ actions: { echo: { params, handler: echo } } }));
    const broker = await start(form({ name: "test", ...own, ...(mixins.length > 0 && { mixins }) }));
    return (value) => broker.call("test.echo", value);
  }

  const given = { a: "1", b: "2", c: "3" };
  const [a, b, c] = ["a", "b", "c"].map((key) => ({ [key]: z.coerce.number() }));
  const rulesB = { b: { type: "number", convert: true } };
  const objects = [
    ["an object", (schema) => schema],
    ["defineService", defineService],
  ];

  describe.each([...objects, ["a class", asClass]])("%s", (_, form) => {
    test.each([
      ["an override inherits", [undefined, shape(a)], { a: 1 }],
      ["shapes merge", [shape(a), shape(b), shape(c)], { a: 1, b: 2, c: 3 }],
      ["the winner's field stands whole", [shape(a), shape({ a: z.string().min(5) })], { a: 1 }],
      [
        "the winner's options apply",
        [shape(a, { passthrough: true }), shape(b, { strict: true })],
        { ...given, a: 1, b: 2 },
      ],
      [
        "the loser's options do not",
        [shape(a), shape(b, { strict: true, refine: () => false })],
        { a: 1, b: 2 },
      ],
      ["a whole schema wins alone", [shape(z.object(a)), shape(b)], { a: 1 }],
      ["a whole schema loses", [shape(a), shape(z.object(b))], { a: 1 }],
      ["a shape wins over rules", [shape(a), { ...rulesB, a: { type: "email" } }], { a: 1 }],
      ["a shape wins over a root list", [shape(a), ["string", "number"]], { a: 1 }],
      ["rules win over a shape", [rulesB, shape({ ...a, b: z.date() })], { ...given, b: 2 }],
      ["rules win over a whole schema", [rulesB, shape(z.object(a))], { ...given, b: 2 }],
      ["another kind in between is passed over", [shape(a), rulesB, shape(c)], { a: 1, c: 3 }],
      ["empty rules inherit", [{}, shape(a)], { a: 1 }],
      ["null clears", [null, shape(a)], given],
      ["a spread adds a field", [{ ...shape(a), ...b }], { a: 1, b: 2 }],
      ["a spread replaces a field", [{ ...shape(a), a: z.string() }], { a: "1" }],
      ["a spread adds to a whole object", [{ ...shape(z.object(a)), ...b }], { a: 1, b: 2 }],
    ])("%s", async (_, layers, wanted) => {
      expect(await (await merged(form, ...layers))(given)).toEqual(wanted);
    });

    test("inherited and spread fields are under the options", async () => {
      const options = { partial: true, strict: true };
      for (const layers of [[shape(a, options), shape(b)], [{ ...shape(a, options), ...b }]]) {
        const call = await merged(form, ...layers);
        expect(await call({})).toEqual({});
        expect(await failures(call({ b: "x", c: 1 }))).toEqual(["b: number", ": objectStrict"]);
      }
    });

    test("a rule among Zod's fields is an error, not a dropped field", async () => {
      await expect(merged(form, { ...shape(a), b: "number" })).rejects.toThrow(
        /action "echo" in service "test".*"b"/,
      );
    });
  });

  test.each(objects)("bare schemas survive the mixins of %s", async (_, form) => {
    const call = await merged(form, { ...shape(a), ...b }, { a: z.string().min(5), ...c });
    expect(await call(given)).toEqual({ a: 1, b: 2, c: 3 });
    expect(await (await merged(form, z.object(a), z.object(b)))(given)).toEqual({ a: 1 });
  });

  test.runIf(zod === 4)("a bare schema that a class's mixins broke is reported", async () => {
    await expect(merged(asClass, { ...shape(a), ...b }, shape(c))).rejects.toThrow(
      "new ZodParams(...).schema",
    );
  });

  test("merging leaves a shared schema as it was", async () => {
    const shared = shape({ a: z.string() });
    await merged((schema) => schema, shared, shape({ a: z.string().min(5), ...b }), { a: { type: "email" } });
    expect(await (await merged((schema) => schema, shared))(given)).toEqual({ a: "1" });
  });
});
