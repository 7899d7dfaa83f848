import { join } from "node:path";
import { expect, test } from "vitest";
import { generateProject, serviceReturning } from "../../support/generate";
import { createProject, repository } from "../../support/project";

const withActions = (actions) => `export default { name: "a", actions: ${actions} };`;
const doubling = (amount, write) =>
  Array.from({ length: amount }, (_, index) => write(index + 1, index)).join(" ");

test.each([
  [
    "a constant that refers to itself",
    `const all: any = { ...all };\n${withActions("all")}`,
    "evaluation-limit",
  ],
  [
    "two constants that refer to each other",
    `const x: any = y; const y: any = x;\n${withActions("x")}`,
    "evaluation-limit",
  ],
  ["an endless factory", `const make = (): any => make();\nexport default make();`, "evaluation-limit"],
  [
    "a factory that branches endlessly",
    `const make = (): any => ({ ...make(), ...make() });\n${withActions("make()")}`,
    "evaluation-limit",
  ],
  [
    "an endless loop",
    `const all: any = {}; for (let n = 0; n >= 0; n++) all[n % 2] = () => 1;\n${withActions("all")}`,
    "unreadable-actions",
  ],
  [
    "a string that doubles",
    `let key = "k"; for (let n = 0; n < 99; n++) key += key;\n${withActions("{ [key]: () => 1 }")}`,
    "evaluation-limit",
  ],
  [
    "a list that doubles",
    `let list: any = [{}]; for (let n = 0; n < 99; n++) list = [...list, ...list];\nexport default { name: "a", mixins: list };`,
    "evaluation-limit",
  ],
  [
    "a mixin of itself",
    `const mixin: any = { actions: {} }; mixin.mixins = [mixin];\nexport default { name: "a", mixins: [mixin] };`,
    "evaluation-limit",
  ],
  [
    "a class that builds itself",
    `class Loop { next: any = new Loop(); all: any = this.next.all; }\n${withActions("new Loop().all")}`,
    "evaluation-limit",
  ],
  [
    "an endless generic type",
    `type Nest<T> = { next: Nest<T[]> }; ${serviceReturning("a", "null as unknown as Nest<1>")}`,
    "type-limit",
  ],
  [
    "a generic type that branches",
    `interface Fork<T> { a: Fork<[T]>; b: Fork<T[]> }; ${serviceReturning("a", "null as unknown as Fork<1>")}`,
    "type-limit",
  ],
])("%s gets a warning with its place", (_name, source, code) => {
  const { warnings, text } = generateProject({
    "services/a.service.ts": source,
    "services/b.ts": serviceReturning("b"),
  });
  expect(warnings).toContain(`services/a.service.ts:1 ${code}`);
  expect(text).toContain("b: {");
});

test("a type that doubles at each of 40 steps stays small", () => {
  const source = `const v0 = { leaf: 1 }; ${doubling(40, (n, before) => `const v${n} = { a: v${before}, b: v${before} };`)}`;
  const { text, warnings, project } = generateProject({
    "services/a.ts": `${source}\n${serviceReturning("a", "v40")}`,
  });
  expect(warnings).toEqual([]);
  expect(text.length).toBeLessThan(500_000);
  expect(project.compile()).toBe("");
});

test("a chain of 500 calls is followed to its end", () => {
  const actions = doubling(500, (n, before) => `a${before}: (ctx: any) => ctx.call("a.a${n}"),`);
  const { text, warnings } = generateProject({
    "services/a.ts": withActions(`{ ${actions} a500: () => ({ end: true }) }`),
  });
  expect(warnings).toEqual([]);
  expect(text.match(/=> \{ end: boolean \}/g)).toHaveLength(501);
});

test("source nested beyond the compiler's reach is refused by name", () => {
  const deep = `export const deep = ${"[".repeat(50_000)}${"]".repeat(50_000)};`;
  expect(() => generateProject({ "services/a.ts": deep })).toThrow(/services\/a\.ts:1: .*nested too deeply/);
});

const longText = 'let text = "x"; for (let n = 0; n < 19; n++) text += text;';

test.each([
  [
    "long strings that are kept",
    `${longText} const all = []; for (let n = 0; n < 9000; n++) all.push((text + n).toUpperCase());`,
  ],
  [
    "work on a long string",
    `${longText} let all; for (let n = 0; n < 1e9; n++) all = text.toUpperCase().length;`,
  ],
  [
    "a replacement that multiplies",
    `${longText} const all = text.replace("x", text.slice(0, 9).split("").join("$'"));`,
  ],
  [
    "a list that grows at its front",
    "const all = []; for (let n = 0; n < 1e9; n++) all.unshift(1, 1, 1, 1);",
  ],
  [
    "copies that double",
    "let all = {}; for (let n = 0; n < 99; n++) all = [structuredClone(all), structuredClone(all)];",
  ],
  [
    "many statements that each keep a lot",
    `let all = {}; function grow() { for (let n = 0; n < 1e9; n++) all = { all, n }; } ${"grow();".repeat(200)}`,
  ],
])("%s: the run ends with a warning, in a heap of 512 MB", (_name, source) => {
  const project = createProject({
    "services/a.service.js": `${source}\nmodule.exports = { name: "a", actions: { ...(all.length > 0 ? all : {}), [all]() {} } };`,
  });
  const command = [join(repository, "dist/generator/cli/bin.js"), "services", "--no-cache"];
  expect(project.node(["--max-old-space-size=512", ...command])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/warning (?:evaluation-limit|unreadable-actions)/),
  });
});
