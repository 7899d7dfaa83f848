import { createRequire } from "node:module";
import fc from "fast-check";
import Validator from "fastest-validator";
import { expect, test, vi } from "vitest";
import { readValidatorSchema } from "../../../generator/validators/fastest";
import { generateProject } from "../../support/generate";
import { createProject, strictOptions } from "../../support/project";
import { typeText } from "../../support/type-text";
import { schemas } from "../../support/validator-rules";

const seed = Number(process.env.SEED ?? 822);
const strangers = ["stray", 99, true, null, undefined, new Date(0), [], ["stray"], {}];

function source(value) {
  if (value instanceof Date) return "new Date(0)";
  if (Array.isArray(value)) return `[${value.map(source)}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "undefined";
  return `{${Object.entries(value).map(([key, each]) => `${JSON.stringify(key)}: ${source(each)}`)}}`;
}

/** Copies of a value, each with one of its parts replaced. */
function mutations(value, replacement) {
  if (typeof value !== "object" || value === null || value instanceof Date) return [];
  return Object.keys(value).flatMap((key) =>
    [replacement, ...mutations(value[key], replacement)].map((part) =>
      Array.isArray(value) ? value.with(Number(key), part) : { ...value, [key]: part },
    ),
  );
}

/** The manual's exceptions: places where the type and the validator are meant to differ. */
function isException(schema, stranger, errors) {
  const text = JSON.stringify(schema);
  if (text.includes("convert")) return true;
  // To TypeScript, an array or a Date is an object. To the validator, a Date is an object with no keys.
  if (typeof stranger === "object" && stranger !== null && /object|record/.test(text)) {
    if (stranger instanceof Date || Array.isArray(stranger)) return true;
  }
  // A format is checked only at run time.
  return errors.some(({ type }) => /^(email|url|uuid|mac|luhn)/.test(type));
}

test("values fit the type of a random schema exactly when the validator accepts them", () => {
  const lines = [];
  const counts = { accepted: 0, rejected: 0, outputs: 0 };
  fc.sample(schemas, { seed, numRuns: 400 }).forEach(({ rule, value }, index) => {
    const read = (view) => readValidatorSchema(rule, { view });
    expect(read("input").problems).toEqual([]);
    lines.push(
      `type In${index} = ${typeText(read("input").shape)};`,
      `type Out${index} = ${typeText(read("output").shape)};`,
    );
    const check = new Validator().compile(JSON.parse(JSON.stringify(rule)));
    const claim = (type, sample, fits) => {
      if (!fits) lines.push("// @ts-expect-error");
      lines.push(`fits<${type}${index}>(${source(sample)}); // ${JSON.stringify(rule)}`);
    };
    const judge = (sample, stranger) => {
      const output = structuredClone(sample);
      const result = check(output);
      const errors = result === true ? [] : result;
      if (stranger ? isException(rule, stranger.value, errors) : result !== true) return;
      claim("In", sample, result === true);
      counts[result === true ? "accepted" : "rejected"]++;
      if (result !== true) return;
      claim("Out", output, true);
      counts.outputs++;
    };
    const samples = fc.sample(value, { seed: seed + index, numRuns: 4 });
    for (const sample of samples) judge(sample);
    for (const stranger of strangers) {
      for (const sample of mutations(samples[0], stranger).slice(0, 4)) judge(sample, { value: stranger });
    }
  });

  const project = createProject({
    "tsconfig.json": { compilerOptions: { ...strictOptions, exactOptionalPropertyTypes: true } },
    "cases.ts": [...lines, "declare function fits<Type>(value: Type): void;"].join("\n"),
  });
  const complaints = project
    .compile()
    .replace(
      /^cases\.ts\((\d+),.*/gm,
      (text, line) => `${text}\n${lines.slice(line - 1, Number(line) + 1).join("\n")}`,
    );
  expect(complaints.slice(0, 5000)).toBe("");
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(500);
});

/** `fits` compiles where its two arguments have one type. */
const comparing = `import { type ActionName, type ActionResult, defineMixin, defineService } from "moleculer-contracts";
  declare function resultOf<Name extends ActionName>(name: Name): ActionResult<Name>;
  declare function fits<Own, Generated>(own: Own, generated: Generated, ...wrong: [Own, Generated] extends [Generated, Own] ? [] : [Own, Generated]): void;`;

test("in defineService, the generator gives a handler the params that the compiler gives it", () => {
  const rules = fc.sample(schemas, { seed, numRuns: 200 }).map(({ rule }) => source(rule));
  const constants = [];
  /** In place, as a constant, and as one whose literals are widened. */
  const spelt = (text, index) => {
    if (index % 4 < 2) return text;
    constants.push(`const rules${index} = ${text}${index % 4 === 2 ? " as const" : ""};`);
    return `rules${index}`;
  };
  const actions = rules.map(
    (text, index) =>
      `a${index}: { params: ${spelt(text, index)}, handler(ctx) { fits(ctx.params, resultOf("rules.a${index}")); return ctx.params; } },`,
  );
  const { project, text } = generateProject({
    "services/rules.ts": `${comparing}
      ${constants.join("\n")}
      export default defineService({ name: "rules", actions: {\n${actions.join("\n")}\n} });`,
  });
  expect(text).not.toMatch(/=> any;/);
  expect(project.compile()).toBe("");
});

test("so it does for rules that are put together from constants and mixins", () => {
  const { project, text } = generateProject({
    "services/rules.ts": `${comparing}
      const paging = { page: { type: "number", default: 1 }, order: { type: "enum", values: ["up", "down"] } } as const;
      const sizes = ["s", "m"] as const;
      const id = "string";
      const limits = { most: 5, fallback: "many" };
      const wide = { kind: "number" };
      interface Tree { left: Tree; right: Tree }
      declare const tree: Tree;
      export enum Side { Left = "left" }
      const owned = defineMixin({ actions: { merged: { params: { owner: "email", id: "number" }, handler() {} } } });
      export default defineService({ name: "rules", mixins: [owned], actions: {
        ${Object.entries({
          spread: '{ ...paging, id, order: "boolean" }',
          listed: '{ size: { type: "enum", values: [...sizes, "l"] } }',
          bounded:
            '{ count: { type: "number", max: limits.most, min: -1 }, code: { type: "string", pattern: /a/ } }',
          merged: '{ id, draft: "boolean|optional" }',
          defaulted: '{ count: { type: "number", default: limits.fallback } }',
          widened: "{ id, count: wide.kind }",
          named: '{ side: { type: "enum", values: [Side.Left] } }',
          cyclic: '{ id: { type: "string", notes: tree } }',
          cast: '{ id: "string" as string }',
        })
          .map(
            ([key, rules]) =>
              `${key}: { params: ${rules}, handler(ctx) { fits(ctx.params, resultOf("rules.${key}")); return ctx.params; } },`,
          )
          .join("\n")}
      } });`,
  });
  expect(text).toContain("=> { page: number; id: string; order: boolean };");
  expect(text).toContain("=> { owner: string; id: string; draft?: boolean | null | undefined };");
  expect(project.compile()).toBe("");
});

test("rules whose literals are known need no check of the call around them", () => {
  const { DefinitionCalls } = createRequire(import.meta.url)(
    "../../../dist/generator/checker/definition-calls",
  );
  const settle = vi.spyOn(DefinitionCalls.prototype, "settle");
  const checksFor = (params) => {
    settle.mockClear();
    generateProject({
      "services/rules.ts": `import { defineService } from "moleculer-contracts";
        const paging = { page: { type: "number", default: 1 } } as const;
        const wide = { kind: "number" };
        export default defineService({ name: "rules", actions: { get: { params: ${params}, handler: (ctx) => ctx.params } } });`,
    });
    return settle.mock.calls.length;
  };
  expect(
    checksFor('{ size: { type: "number", min: -1, default: 10, optional: true }, id: ["string"] }'),
  ).toBe(0);
  expect(checksFor('{ ...paging, id: { type: "string", pattern: /a/ } }')).toBe(0);
  expect(checksFor("{ size: wide.kind }")).toBeGreaterThan(0);
  settle.mockRestore();
});
