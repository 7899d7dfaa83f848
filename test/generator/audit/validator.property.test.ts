import fc from "fast-check";
import Validator from "fastest-validator";
import { expect, test } from "vitest";
import { createProject } from "../../support/project";
import { schemas } from "../../support/validator-rules";
import { auditOf } from "./support";

const seed = Number(process.env.SEED ?? 822);
const strangers = ["stray", "7", 99, true, null, undefined, new Date(0), [], ["stray"], {}, { a: 1 }];

const source = (value) =>
  value instanceof Date
    ? "new Date(0)"
    : Array.isArray(value)
      ? `[${value.map(source)}]`
      : value && typeof value === "object"
        ? `{${Object.keys(value).map((key) => `${JSON.stringify(key)}: ${source(value[key])}`)}}`
        : String(JSON.stringify(value));

/** A copy with one part, at the depth and position that `picks` choose, replaced. */
function spoil(value, [pick, ...picks], stranger) {
  const keys = value && typeof value === "object" ? Object.keys(value) : [];
  if (pick === undefined || keys.length === 0) return stranger;
  const copy = structuredClone(value);
  const key = keys[pick % keys.length];
  copy[key] = spoil(value[key], picks, stranger);
  return copy;
}

test("for random schemas, an error is always a call that the validator rejects, and most of those are found", () => {
  const spoilings = fc.tuple(
    fc.array(fc.nat(), { minLength: 1, maxLength: 3 }),
    fc.constantFrom(...strangers),
  );
  const samples = fc.sample(schemas, { seed, numRuns: 200 });
  const calls = samples.flatMap(({ rule, value }, index) => {
    const check = new Validator().compile(structuredClone(rule));
    return fc
      .sample(fc.tuple(value, spoilings), { seed: seed + index, numRuns: 4 })
      .flatMap(([good, how]) => [good, spoil(good, ...how)])
      .map((params) => ({
        text: `ctx.call("a.n${index}", ${source(params)}); // ${JSON.stringify(rule)}`,
        isRejected: check(structuredClone(params) ?? {}) !== true,
      }));
  });
  const actions = samples.map(({ rule }, index) => `n${index}: { params: ${source(rule)}, handler() {} }`);
  const project = createProject({
    "tsconfig.json": null,
    "services/a.service.js": `module.exports = { name: "a", actions: { ${actions}, run(ctx) {\n${calls.map(({ text }) => text).join("\n")}\n} } };`,
  });
  const errors = auditOf(project).findings.filter(({ severity }) => severity === "error");
  const blamed = new Set(errors.map(({ line }) => calls[line - 2]));
  expect([...blamed].filter(({ isRejected }) => !isRejected)).toEqual([]);
  // The rest break a format, such as that of an email address, or turn on what a Date is.
  expect(blamed.size / calls.filter(({ isRejected }) => isRejected).length).toBeGreaterThan(0.85);
});
