import Ajv from "ajv/dist/2020";
import addFormats from "ajv-formats";
import fc from "fast-check";
import { expect, test } from "vitest";
import { seeds } from "../support/oracles";
import { createProject, strictOptions } from "../support/project";
import { schemas } from "../support/validator-rules";
import { declarations, results, spelling } from "./results";

const source = (value) =>
  value instanceof Date
    ? `new Date(${+value})`
    : Array.isArray(value)
      ? `[${value.map(source)}]`
      : value && typeof value === "object"
        ? `{${Object.entries(value).map(([key, each]) => `${JSON.stringify(key)}: ${source(each)}`)}}`
        : String(JSON.stringify(value));

const { zod } = fc.letrec((tie) => ({
  zod: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(
      ["z.string()", "a"],
      ["z.number()", 1],
      ["z.boolean()", true],
      ['z.enum(["a", "b"])', "b"],
      ["z.literal(7)", 7],
      ["z.string().transform(Number)", "1"],
      ["z.number().default(1)", undefined],
      ["z.null()", null],
    ),
    fc.tuple(fc.nat(7), tie("zod")).map(
      ([index, [text, value]]) =>
        [
          [`${text}.optional()`, undefined],
          [`${text}.nullable()`, null],
          [`z.array(${text})`, [value]],
          [`z.tuple([${text}, z.number()])`, [value, 1]],
          [`z.record(z.string(), ${text})`, { a: value }],
          [`z.object({ a: ${text} })`, { a: value }],
          [`z.looseObject({ a: ${text} })`, { a: value, b: 1 }],
          [`z.union([z.number(), ${text}])`, value],
        ][index],
    ),
  ),
}));

/** A schema's text, and params that it should take. */
const params = fc.oneof(
  schemas.chain(({ rule, value }) => value.map((given) => ({ schema: source(rule), given }))),
  fc
    .tuple(zod, fc.constantFrom("{ a: $ }", "z.object({ a: $ })", "new ZodParams({ a: $ }).schema"))
    .map(([[text, a], form]) => ({ schema: form.replace("$", () => text), given: { a } })),
);

/** The ways in which an action may come by its result. Each gives the members of a mixin. */
const placements = [
  (key, schema, result) => `actions: { ${key}: { params: ${schema}, handler: () => (${result}) } }`,
  (key, schema, result) => `actions: { ${key}: { params: ${schema}, handler: timed(() => (${result})) } }`,
  (key, schema, result) =>
    `actions: { ${key}: { params: ${schema}, handler(this: any) { return this.${key}Made(); } } }, methods: { ${key}Made: () => (${result}) }`,
  (key, schema, result) =>
    `actions: { ${key}: { params: ${schema}, handler: (ctx: any) => ctx.call("s.${key}Inner") }, ${key}Inner: () => (${result}) }`,
  (key, schema, result) =>
    `actions: { ${key}: { params: ${schema}, handler: () => (${result}) } }, hooks: { after: { ${key}: (_ctx: any, result: any) => ({ result }) } }`,
  (key, schema, result) =>
    `actions: { ${key}: { params: ${schema}, handler: () => ({ kept: ${result}, secret: 1 }), hooks: { after(_ctx: any, result: any) { hide(result); return result; } } } }`,
  (key, schema, result) =>
    `mixins: [{ actions: { ${key}: { params: ${schema}, handler: () => "replaced" } } }], actions: { ${key}: { handler: () => (${result}) } }`,
  (key, schema, result) =>
    `actions: { ${key}: { params: ${schema}, handler: (ctx: any) => ctx.call("s.fail", {}, { fallbackResponse: () => (${result}) }) } }`,
];

const serviceOf = (cases) => `import { z } from "zod";
  import { ZodParams } from "moleculer-contracts/zod";
  ${declarations}
  const timed = (fn: (ctx: any) => any) => async function (this: unknown, ctx: any) { const result = await fn.call(this, ctx); return result; };
  function hide(result: any) { delete result.secret; }
  ${cases.map(({ code }, index) => `const mixin${index} = { ${code} };`).join("\n")}
  export default { name: "s", mixins: [${cases.map((_, index) => `mixin${index}`)}], actions: { fail(): number { throw new Error("down"); } } };`;

const driver = (calls) => `import { ServiceBroker } from "moleculer";
  import { ZodValidator } from "moleculer-contracts/zod";
  import service from "./services/s";
  ${spelling}
  const [near, far] = ["near", "far"].map((nodeID) => new ServiceBroker({ nodeID, logger: false, transporter: "Fake", validator: new ZodValidator() }));
  near.createService(service as any);
  (async () => {
    await Promise.all([near.start(), far.start()]);
    await far.waitForServices("s", 10000, 10);
    const log = [];
    for (const [name, params] of [${calls.map(({ name, given }) => `["${name}", () => (${source(given)})]`)}] as any) {
      const call = (broker: any) => broker.call(name, params()).then(
        (result: any) => ({ spelt: spell(result), json: JSON.stringify(result) ?? "null" }),
        (error: any) => ({ error: error.name, why: error.data?.[0]?.type ?? error.message }),
      );
      log.push([await call(near), await call(far)]);
    }
    require("node:fs").writeFileSync("log.json", JSON.stringify(log));
    await Promise.all([near.stop(), far.stop()]);
  })();`;

test.each(seeds)("what two real brokers do fits the contracts of a generated program (seed %i)", (seed) => {
  const cases = fc
    .sample(fc.tuple(fc.constantFrom(...placements), params, results), { seed, numRuns: 120 })
    .map(([place, { schema, given }, result], index) => ({
      name: `s.a${index}`,
      schema,
      given,
      code: place(`a${index}`, schema, result),
    }));
  // Each action also gets its neighbour's params, which the contract should refuse unless the validator takes them.
  const calls = cases.flatMap((each, index) => [
    each,
    { ...each, given: cases.at(index - 1).given, isStray: true },
  ]);
  const project = createProject({
    "services/s.ts": serviceOf(cases),
    "driver.ts": driver(calls),
    "check.json": { compilerOptions: strictOptions, files: ["check.ts", "contracts.gen.ts"] },
  });
  const generated = project.genTypes("services", "--serializer", "json", "--schemas", "schemas.json");
  expect(generated.status, generated.stderr).toBe(0);
  expect(
    generated.stderr.split("\n").filter((line) => line && !line.includes("unserializable-params")),
  ).toEqual([]);
  expect(project.run("driver.ts")).toMatchObject({ status: 0, stderr: "" });
  const log = JSON.parse(project.read("log.json"));

  const { actions } = JSON.parse(project.read("schemas.json"));
  const ajv = addFormats(new Ajv({ strict: false }));
  const faults = [];
  const lines = calls.flatMap(({ name, code, schema, given, isStray }, index) => {
    const [local] = log[index];
    const sent = `fits<ActionParams<"${name}">>()(${source(given)});`;
    // A converter refuses some texts, and a format some strings: neither is refused for its type.
    if (local.error === "ValidationError")
      return /convert|email|url|uuid|mac|luhn|strict/i.test(schema)
        ? []
        : [{ code, text: `// @ts-expect-error ${local.why}\n${sent}` }];
    if (local.error) faults.push(`${local.why}: ${code}`);
    if (isStray || local.error) return [];
    const answers = log[index].filter(({ error }) => !error);
    for (const { json } of answers)
      if (!ajv.validate(actions[name].result, JSON.parse(json)))
        faults.push(`${json} ${ajv.errorsText()}: ${code}`);
    return answers.map(({ spelt }) => ({ code, text: `\nfits<ActionResult<"${name}">>()(${spelt});` }));
  });
  project.write({
    "check.ts": `import type { ActionParams, ActionResult } from "moleculer-contracts"; import * as Own from "./services/s";
      declare function fits<Wanted>(): <Given extends Wanted>(given: Given) => void; declare function withItem<Base>(base: Base): Base & { item: any };\n${lines.map(({ text }) => text).join("\n")}`,
  });
  for (const compiler of ["5.4", 7]) {
    for (const error of project
      .compile(compiler, "-p", "check.json")
      .split(/\n(?=\S)/)
      .filter(Boolean)) {
      const line = lines[Math.floor((Number(/^check\.ts\((\d+)/.exec(error)?.[1]) - 3) / 2)];
      faults.push(
        `TypeScript ${compiler}: ${error.slice(0, 600)}${line ? `${line.text} in ${line.code}` : ""}`,
      );
    }
  }
  expect(faults).toEqual([]);
  expect(lines.length).toBeGreaterThan(200);
});
