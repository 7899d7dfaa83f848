import { expect, test } from "vitest";
import { generateProject } from "../../support/generate";

test("a contract that would not compile is left untyped with a warning, and the others stand", () => {
  const { project, warnings, text } = generateProject({
    "services/a.ts": `import { z } from "zod";
      declare const clashing: { [Key in keyof Both]: Both[Key] };
      type Both = { id: string } & { [key: \`i\${string}\`]: number };
      export default { name: "a", actions: {
        bad: () => clashing,
        good: { params: z.object({ player: z.string() }).catchall(z.number()), handler: () => 1 },
      } };`,
    "use.ts": `import { ServiceBroker } from "moleculer-contracts";
      new ServiceBroker().call("a.good", { player: "Ann", chess: 3 });`,
  });
  expect(warnings).toEqual(["services/a.ts:5 uncompilable-type"]);
  expect(text).toContain("bad: (params?: object) => unknown");
  expect(text).toContain("{ player: string; [key: string]: number | string }");
  expect(project.compile()).toBe("");
});

test.each(["5.4", 7])("iterators are spelt so that TypeScript %s knows them", (compiler) => {
  const { project, text } = generateProject({
    "services/a.ts": `export default { name: "a", actions: {
      names: (): Iterable<string> => ["a"],
      later: (): AsyncIterable<number> => (async function* () { yield 1; })(),
      keys: () => new Map([["a", 1]]).keys(),
      items: () => [1].values(),
      made: function* () { yield 1; },
    } };`,
  });
  expect(text.match(/(?<==> ).*/g)).toEqual([
    "IterableIterator<number>;",
    "IterableIterator<string>;",
    "AsyncIterable<number>;",
    "Generator<number, void, unknown>;",
    "Iterable<string>;",
  ]);
  expect(project.compile(compiler)).toBe("");
});
