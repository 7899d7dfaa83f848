import fc from "fast-check";
import { expect, test } from "vitest";
import { setups } from "../support/brokers";
import { seeds } from "../support/oracles";
import { createProject } from "../support/project";

// A type is `{ zod, rule, values }`: its text for Zod and for fastest-validator, and values that its contract admits.

const texts = ["", "a", "abcd", "7", "ann@example.com"];
const numbers = [0, -1, 2.5, 7];
const leaves = [
  ["z.string()", '{ type: "string" }', texts],
  ["z.string().min(1)", '{ type: "string", min: 1 }', texts],
  ["z.string().min(3)", '{ type: "string", min: 3 }', texts],
  ["z.string().max(2)", '{ type: "string", max: 2 }', texts],
  ["z.string().regex(/^a/)", '{ type: "string", pattern: /^a/ }', texts],
  ["z.email()", '{ type: "email" }', texts],
  ["z.number()", '{ type: "number" }', numbers],
  ["z.number().int()", '{ type: "number", integer: true }', numbers],
  ["z.number().positive()", '{ type: "number", positive: true }', numbers],
  ["z.coerce.number()", '{ type: "number", convert: true }', [...numbers, ...texts]],
  ["z.coerce.date()", '{ type: "date", convert: true }', [...numbers, "2020-01-01"]],
  ["z.boolean()", '{ type: "boolean" }', [true, false]],
  ['z.enum(["a"])', '{ type: "enum", values: ["a"] }', ["a"]],
  ['z.enum(["a", "abcd"])', '{ type: "enum", values: ["a", "abcd"] }', ["a", "abcd"]],
].map(([zod, rule, values]) => ({ zod, rule, values }));

const flagged = ({ rule }, flag) => rule.replace(/ }$/, `, ${flag} }`);
const objectOf = (maker, flags, fields) => {
  const list = (kind) => Object.entries(fields).map(([key, field]) => `${key}: ${field[kind]}`);
  const longest = Math.max(...Object.values(fields).map(({ values }) => values.length));
  const values = Array.from({ length: longest }, (_, index) =>
    Object.fromEntries(
      Object.entries(fields).map(([key, field]) => [key, field.values[index % field.values.length]]),
    ),
  );
  return {
    zod: `z.${maker}({ ${list("zod")} })`,
    rule: `{ type: "object", props: { ${list("rule")} }${flags} }`,
    values,
  };
};
const optional = (type) => ({
  zod: `${type.zod}.optional()`,
  rule: flagged(type, "optional: true"),
  values: [...type.values, undefined],
});

const holders = [
  (type) => type,
  optional,
  (type) => ({
    zod: `${type.zod}.nullable()`,
    rule: flagged(type, "nullable: true"),
    values: [...type.values, null],
  }),
  (type) => ({
    zod: `z.array(${type.zod})`,
    rule: `{ type: "array", items: ${type.rule} }`,
    values: [[], ...type.values.map((each) => [each])],
  }),
  (type) => ({
    zod: `z.array(${type.zod}).min(1)`,
    rule: `{ type: "array", min: 1, items: ${type.rule} }`,
    values: type.values.map((each) => [each]),
  }),
  (type) => ({
    zod: `z.record(z.string(), ${type.zod})`,
    rule: `{ type: "record", value: ${type.rule} }`,
    values: type.values.flatMap((each) => [{ a: each }, { b: each }]),
  }),
  (type) => objectOf("object", "", { a: type }),
  (type) => objectOf("object", "", { a: optional(type) }),
  (type) => objectOf("object", "", { a: type, b: optional(leaves[6]) }),
  (type) => objectOf("strictObject", ", strict: true", { a: type }),
  (type) => objectOf("strictObject", ", strict: true", { a: type, b: optional(leaves[0]) }),
];

/** Two types that differ in their leaf, in one of their two holders, or in both. */
const pairs = fc
  .record({
    kind: fc.constantFrom("zod", "rule"),
    before: fc.tuple(fc.nat(leaves.length - 1), fc.nat(holders.length - 1), fc.nat(holders.length - 1)),
    changes: fc.tuple(
      ...[leaves, holders, holders].map(({ length }) => fc.option(fc.nat(length - 1), { freq: 2 })),
    ),
  })
  .map(({ kind, before, changes }) => {
    const build = ([leaf, inner, outer]) => holders[outer](holders[inner](leaves[leaf]));
    return { kind, old: build(before), new: build(before.map((each, index) => changes[index] ?? each)) };
  });

const { z, ZodValidator } = setups.find(({ moleculer, zod }) => moleculer === "0.14" && zod === 4);

test.each(seeds)("where diff sees no danger, every old call passes the new validator (seed %i)", (seed) => {
  const cases = fc.sample(pairs, { seed, numRuns: 400 });
  const paramsOf = (pair, side) => `{ value: ${pair[side][pair.kind]} }`;
  const service = (side) => `import { z } from "zod";
    export default { name: "s", actions: {
      ${cases.map((pair, index) => `a${index}: { params: ${paramsOf(pair, side)}, handler() {} },`).join("\n")}
    } };`;
  const project = createProject({ "old/s.ts": service("old"), "new/s.ts": service("new") });
  for (const side of ["old", "new"])
    expect(project.genTypes(side, "-o", `${side}.gen.ts`)).toMatchObject({ status: 0, stderr: "" });
  const { breaking, diagnostics } = JSON.parse(
    project.genTypes("diff", "old.gen.ts", "new.gen.ts", "--json").stdout,
  );
  const flagged = new Set([
    ...breaking.map(({ name }) => name),
    ...diagnostics.map(({ message }) => message.split(":")[0]),
  ]);

  const validator = new ZodValidator();
  const passes = (pair, side, value) =>
    validator.compile(new Function("z", `return ${paramsOf(pair, side)}`)(z))(structuredClone({ value })) ===
    true;
  const cleared = cases.filter((_, index) => !flagged.has(`s.a${index}`));
  const missed = cleared.flatMap((pair) =>
    pair.old.values
      .filter((value) => passes(pair, "old", value) && !passes(pair, "new", value))
      .slice(0, 1)
      .map((value) => `${JSON.stringify(value)}: ${paramsOf(pair, "old")} to ${paramsOf(pair, "new")}`),
  );
  expect(missed).toEqual([]);
  // A diff that flags everything would pass the above.
  expect(cleared.filter((pair) => pair.old.zod !== pair.new.zod).length).toBeGreaterThan(5);
  expect(cases.filter((pair, index) => pair.old.zod === pair.new.zod && flagged.has(`s.a${index}`))).toEqual(
    [],
  );
});
