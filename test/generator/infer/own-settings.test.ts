import { expect, test } from "vitest";
import { generateProject } from "../../support/generate";
import { typeText } from "../../support/type-text";

const loose = {
  compilerOptions: { target: "es2022", module: "node16", noImplicitAny: true, types: ["node"] },
};

function resultsOf(actions, preamble = "", tsconfig = loose) {
  const { model, diagnostics } = generateProject({
    "tsconfig.json": tsconfig,
    "services/a.ts": `${preamble}\nexport default { name: "a", actions: { ${actions} } };`,
  });
  return {
    results: Object.fromEntries(
      model.services[0].actions.map(({ name, result }) => [name.slice(2), typeText(result)]),
    ),
    warnings: diagnostics.filter(({ code }) => code !== "strict-null-checks"),
  };
}

test("code that compiles only without strictNullChecks has the types that its own compiler gives", () => {
  const { results, warnings } = resultsOf(
    `joined: () => shelves.reduce((all, shelf) => [...all, ...shelf.codes], []),
     signed: () => ({ token: sign(process.env.KEY) }),
     found: () => shelves.find(({ label }) => label === "a")?.label`,
    `declare const shelves: { label: string; codes?: number[] }[];
     declare function sign(key: string): string;
     declare function sign(key: string, done: () => void): void;`,
  );
  expect(results).toEqual({ joined: "any[]", signed: "{ token: string }", found: "string | undefined" });
  expect(warnings).toEqual([]);
});

test("a caught error is any where the tsconfig does not ask for strict", () => {
  const { results, warnings } = resultsOf(
    "get() { try { return { code: 200 }; } catch (error) { return { code: error.status }; } }",
  );
  expect(results.get).toContain("code: any");
  expect(warnings).toEqual([]);
});

test("an error that loses a type is quoted at its place, and an unrelated one is not", () => {
  const { warnings } = resultsOf("get() { return { size: [1].lenght }; }", "const unrelated: string = 1;", {
    compilerOptions: { strict: true },
  });
  expect(warnings).toMatchObject([
    {
      code: "unresolved-type",
      message: expect.stringContaining("Property 'lenght' does not exist"),
      place: { line: 2 },
    },
  ]);
});

test("a method that mentions itself ends", () => {
  const { model } = generateProject({
    "services/a.js": `module.exports = {
      name: "a",
      actions: { get() { return { copy: this.copy }; } },
      methods: { copy(list) { return this.name ? list.map(this.copy) : this.copy; } },
    };`,
    "services/b.js": 'module.exports = { name: "b", mixins: [require("./a")] };',
  });
  expect(model.services.flatMap(({ actions }) => actions.map(({ name }) => name))).toContain("b.get");
});
