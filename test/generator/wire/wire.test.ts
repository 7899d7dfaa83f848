import Ajv from "ajv/dist/2020";
import addFormats from "ajv-formats";
import { beforeAll, describe, expect, test } from "vitest";
import { generate } from "../../../generator";
import { resolveOptions } from "../../../generator/load/generate-options";
import { Session } from "../../../generator/session/session";
import { generateProject } from "../../support/generate";
import { createProject } from "../../support/project";
import { exactly, shop } from "../../support/shop";

const validatorOf = (schema) => addFormats(new Ajv({ strict: true, strictTuples: false })).compile(schema);

describe("a service on another node", () => {
  let project;
  let remote;
  let outcome;
  let schemas;
  beforeAll(() => {
    project = createProject(shop);
    const run = project.run("calls.ts");
    expect(run.stderr).toBe("");
    remote = JSON.parse(run.stdout);
    const args = ["src/services", "--serializer", "json", "--schemas", "schemas.json", "--json"];
    outcome = JSON.parse(project.genTypes(...args).stdout);
    schemas = JSON.parse(project.read("schemas.json"));
  });

  test("a Date stays one locally, and arrives as a string", () => {
    expect(remote.isLocalDate).toBe(true);
    expect(remote.kinds).toEqual({ at: "string", heardAt: "string" });
  });

  test("what really arrives fits the types, and they are exact", () => {
    const arrivals = Object.entries(remote.results).map(
      ([name, value]) => `export const ${name}: ActionResult<"shop.${name}"> = ${JSON.stringify(value)};`,
    );
    project.write({
      "src/check.ts": `
        import type { ActionParams, ActionResult, EventPayload } from "moleculer-contracts";
        import type { Money, Rate } from "money";
        import type { Readable } from "node:stream";
        import type { Line, Point, Status } from "./model";
        ${exactly}
        ${arrivals.join("\n").replace(/"(open|paid)"/g, "$& as Status")}
        export const heard: EventPayload<"order.paid"> = ${JSON.stringify(remote.heard)};

        declare const result: <Name extends \`shop.\${"order" | "plain" | "shelf" | "odd" | "inside" | "download" | "nothing"}\`>(name: Name) => ActionResult<Name>;
        exactly<Date | string>()(result("shop.order").at);
        exactly<Money | string>()(result("shop.order").total);
        exactly<Line | { sku: string; amount: number }>()(result("shop.order").lines[0]);
        exactly<Date | string>()(result("shop.shelf").below[0].below[0].built);
        exactly<number | undefined>()(result("shop.odd").map.size);
        exactly<(number | null | undefined)[]>()(result("shop.odd").holes);
        exactly<Rate>()(result("shop.plain").rate);
        exactly<Point>()(result("shop.plain").point);
        exactly<Date>()(result("shop.inside"));
        exactly<Readable>()(result("shop.download"));
        exactly<void>()(result("shop.nothing"));
        exactly<Date>()(({} as ActionParams<"shop.book">).slots[0].at);
        // @ts-expect-error
        result("shop.odd").map.get("a");
        // @ts-expect-error
        result("shop.order").at.getTime();
        const { map } = result("shop.odd");
        if (map instanceof Map) exactly<number | undefined>()(map.get("a"));`,
    });
    expect(project.compile()).toBe("");
  });

  test("the warnings name the calls that really fail", () => {
    expect(remote.failures).toEqual({ localBook: true, book: "ValidationError", count: "TypeError" });
    expect(
      outcome.diagnostics.map(({ code, message }) => `${code} ${message.replace(/ cannot.*/, "")}`),
    ).toEqual([
      "unserializable-result shop.count: result.total (bigint)",
      "unserializable-params shop.book: params.big (bigint), params.slots[].at (Date)",
    ]);
    expect(outcome.summary.changedByJson).toBe(0);
  });

  test("every schema is valid by itself, and real calls fit", () => {
    expect(Object.keys(schemas.actions)).toHaveLength(13);
    for (const { params, result } of Object.values(schemas.actions)) [params, result].forEach(validatorOf);
    for (const [name, sent] of Object.entries(remote.calls)) {
      const { params, result } = schemas.actions[`shop.${name}`];
      expect(validatorOf(params)(sent), name).toBe(true);
      expect(validatorOf(result)(remote.results[name] ?? null), name).toBe(true);
    }
    expect(validatorOf(schemas.events["order.paid"].payload)(remote.heard)).toBe(true);
  });

  test.each([
    ["order", { status: "lost" }],
    ["order", { at: "yesterday" }],
    ["order", { id: undefined }],
    ["order", { total: { cents: 5 } }],
    ["order", { lines: [{ sku: "a" }] }],
    ["plain", { pair: [1, "a", 2] }],
    ["plain", { key: "k-x" }],
    ["plain", { rate: { currency: "EUR", factor: "1" } }],
    ["shelf", { below: [{ name: "b", built: "1970-01-01T00:00:00Z", below: [{}] }] }],
    ["odd", { map: { a: 1 } }],
    ["odd", { bytes: "ab" }],
    ["memory", { user: "1" }],
  ])("the schema of %s refuses %j", (name, change) => {
    expect(validatorOf(schemas.actions[`shop.${name}`].result)({ ...remote.results[name], ...change })).toBe(
      false,
    );
  });

  test("schemas carry descriptions", () => {
    const {
      "shop.order": order,
      "shop.maybe": maybe,
      "shop.shelf": shelf,
      "shop.inside": inside,
    } = schemas.actions;
    expect(order.description).toBe("Looks an order up.");
    expect(order.params.properties.id).toEqual({ description: "The order's number.", type: "string" });
    expect(order.params.$schema).toBe("https://json-schema.org/draft/2020-12/schema");
    expect(shelf.result.$defs.Shelf.description).toBe("A shelf, and those below it.");
    expect(schemas.events["order.paid"].description).toBe("An order was paid.");
    expect([maybe.deprecated, inside.visibility]).toEqual([true, "protected"]);
  });

  test("without the flag Dates stay Dates and are counted, also in contracts that a watcher reuses", () => {
    const options = { inputs: ["src/services"], cwd: project.root, schemas: "schemas.json" };
    const session = new Session();
    const first = session.update(resolveOptions(options));
    project.write({ "src/services/other.service.ts": "export const edited = 1;" });
    session.update(resolveOptions(options));
    project.write({ "src/services/other.service.ts": "export const edited = 2;" });
    for (const result of [first, session.update(resolveOptions(options))]) {
      expect(result.text).toContain('"order.paid": { id: string; at: Date };');
      expect(result.changedByJson).toBe(8);
      expect(result.schemas.text).toBe(project.read("schemas.json"));
    }
  });
});

describe("harder types", () => {
  const chain = Array.from(
    { length: 1500 },
    (_, n) => `interface Link${n} { next: Link${n + 1}; also?: Link${n + 1} }`,
  );
  let project;
  let result;
  beforeAll(() => {
    project = createProject(
      {
        "src/services/hard.service.ts": `
          import type { Context } from "moleculer-contracts";
          import { ZodParams } from "moleculer-contracts/zod";
          import { z } from "zod";
          ${chain.join("\n")}
          interface Link1500 { at: Date }
          interface Visit { at: Date; next?: Visit }
          type Maybe = string | undefined;
          type Json = string | number | null | Json[] | { [key: string]: Json };
          interface Selfish { n: number; toJSON(): Selfish; inner?: { toJSON(): Selfish } }
          const dates = new ZodParams({ from: z.coerce.date().optional(), range: z.object({ from: z.date(), to: z.coerce.date() }) });
          export default {
            name: "hard",
            actions: {
              chain: () => ({}) as Link0,
              echo: (ctx: Context<Visit>) => ctx.params,
              dates: { params: dates.schema, handler: () => 1 },
              lookup: (ctx: Context<{ byId: Map<string, number> }>) => 1,
              misc: () => ({}) as {
                maybe: Maybe; list: Maybe[]; json: Json; self: Selfish; id: string & { brand: Date }; anything: Object; file?: NodeJS.ReadableStream;
                both: { a: Date } & { [key: string]: Date }; rest: [Date, number?, ...string[]];
              },
            },
            events: { "hard.done": { params: { at: "date" }, handler(ctx: Context) {} } },
          };`,
      },
      { zod: 3 },
    );
    result = generate({ inputs: ["src/services"], cwd: project.root, serializer: "json", schemas: "s.json" });
  });

  test("Zod 3's coerced dates pass, and other params are reported by path", () => {
    expect(result.diagnostics.map(({ message }) => message.replace(/ cannot.*/, ""))).toEqual([
      "hard.echo: params.at (Date)",
      "hard.dates: params.range.from (Date)",
      "hard.lookup: params.byId (Map<string, number>)",
      "hard.done: payload.at (Date)",
    ]);
  });

  test("a declaration that is both sent and received is written both ways", () => {
    expect(result.text).toContain("echo: (params: Visit) => ReceivedVisit;");
    expect(result.text).toContain(
      "type ReceivedVisit = { at: Date | string; next?: ReceivedVisit | undefined };",
    );
    expect(result.text).toContain("type Link1500 = { at: Date | string };");
    project.write({ "src/contracts.gen.ts": result.text });
    expect(project.compile()).toBe("");
  });

  test("aliases, brands, tuples and a toJSON that returns itself", () => {
    const { result: schema } = JSON.parse(result.schemas.text).actions["hard.misc"];
    const at = new Date(0);
    const self = { n: 1, toJSON: () => self };
    const value = {
      list: [undefined, "a"],
      json: [{ a: [1] }],
      self,
      id: "a",
      anything: 1,
      both: { a: at },
      rest: [at, undefined, "a"],
    };
    const sent = JSON.parse(JSON.stringify(value));
    const fits = validatorOf(schema);
    expect(fits(sent), JSON.stringify(fits.errors)).toBe(true);
    expect(schema.required).toEqual(["list", "json", "self", "id", "both", "rest"]);
    for (const change of [
      { json: [{ a: true }] },
      { self: {} },
      { id: {} },
      { rest: [] },
      { both: { a: sent.both.a, b: 1 } },
    ])
      expect(fits({ ...sent, ...change }), JSON.stringify(change)).toBe(false);
  });
});

test("a protected action meets JSON where it calls another, however far from its handler", () => {
  const { text } = generateProject(
    {
      "services/clock.service.ts": `import type { Context } from "moleculer";
        const ask = (ctx: Context) => ctx.call<Date>("far.now");
        const logged = <Result>(inner: (ctx: Context) => Result) => (ctx: Context) => inner(ctx);
        const visibility = "protected";
        export default {
          name: "clock",
          methods: { ask },
          actions: {
            helper: { visibility, handler: (ctx: Context): Promise<Date> => ask(ctx) },
            method: { visibility, handler(this: any, ctx: Context): Promise<Date> { return this.ask(ctx); } },
            wrapped: { visibility, handler: logged((ctx): Promise<Date> => ctx.call("far.now")) },
            local: { visibility, handler: (): Date => new Date(Math.max.call(null, 1)) },
          },
        };`,
    },
    { serializer: "json" },
  );
  expect(
    Object.fromEntries([...text.matchAll(/(\w+): \(params.*\) => (.*);/g)].map((match) => match.slice(1))),
  ).toEqual({
    helper: "Date | string",
    method: "Date | string",
    wrapped: "Date | string",
    local: "Date",
  });
});
