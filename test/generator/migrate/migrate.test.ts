import { execFileSync } from "node:child_process";
import { beforeAll, describe, expect, test } from "vitest";
import { createProject, strictOptions } from "../../support/project";
import { commitAll, snapshotOf } from "./support";

const base = {
  "package.json": {
    name: "app",
    dependencies: { moleculer: "0.14" },
    devDependencies: { "moleculer-contracts": "^0.1.0" },
  },
  "tsconfig.json": { compilerOptions: { ...strictOptions, allowJs: true, checkJs: true } },
  "gen-types.json": { inputs: ["services"] },
  "services/users.service.ts": `export default {
    name: "users",
    actions: { get: { params: { id: "string" }, handler: () => ({ name: "Ada" }) }, raw: () => JSON.parse("1") },
    events: { seen(ctx: { params: number }) {} },
  };`,
};

/** `«old¦new»` marks each edit. */
const cases = {
  "whole.ts": `import type { Context } from '«moleculer¦moleculer-contracts»'\nexport type A = Context`,
  "part.ts": `import { «Context, ¦»Errors«, type ServiceSchema¦» } from "moleculer"; // Both.«¦\nimport { Context, type ServiceSchema } from "moleculer-contracts";»
export const a: [typeof Errors, Context?, ServiceSchema?] = [Errors];`,
  "lines.ts": `import type {\r\n«  Context,\r\n¦»  // Stays.\r\n  Endpoint«,\r\n  Service as Base¦»\r\n} from "moleculer";«¦\r\nimport type { Context, Service as Base } from "moleculer-contracts";»\r\nexport type A = [Context, Endpoint, Base];`,
  "default.ts": `import «moleculer, { Context } from "moleculer"¦{ Context, Service } from "moleculer-contracts"»;
export class A extends «moleculer.Service¦Service» { a(ctx: Context) { return ctx; } }`,
  "namespace.ts": `import * as m from "moleculer";«¦\nimport { type Context as CheckedContext } from "moleculer-contracts";»
export interface Context extends «m.Context¦CheckedContext»<1> { error: typeof m.Errors }`,
  "passed-on.ts": `export { «ServiceBroker, ¦»Errors } from "moleculer";«¦\nexport { ServiceBroker } from "moleculer-contracts";»
export type A = import("«moleculer¦moleculer-contracts»").Context;`,
  "calls.ts": `import type { Context«¦, Dynamic» } from "«moleculer¦moleculer-contracts»"
export async function use(ctx: Context, name: string) {
  const user = await ctx.call«<{ name: string }, { id: string }>¦»("users.get", { id: "7" })
  const raw = await ctx.call«<number>¦»("users.raw")«¦ as number»
  const fixed = «¦(»await ctx.call«<number>¦»(name«¦ as Dynamic»)«¦ as number)» + 1
  «¦;(»ctx.call«<number>¦»(«¦(»name + ".get"«¦) as Dynamic»)«¦ as Promise<number>)».then((n) => n.toFixed())
  await ctx.call«<number>¦»(\`\${name}.get\`«¦ as Dynamic»)
  await ctx.emit«<number>¦»("seen", 1)
  const all = await ctx.mcall«<number>¦»([{ action: name«¦ as Dynamic» }])«¦ as Array<number>»
  return [user.name, raw.toFixed(), fixed, all.length, Math.max.call(null, 1)]
}`,
  "shared.ts": `import type { Context } from "«moleculer¦moleculer-contracts»";\nexport interface Own extends Context { own: 1 }`,
  "through.ts": `import type { Own } from "./shared";«¦\nimport type { Dynamic } from "moleculer-contracts";»
export const use = (ctx: Own, name: string) => ctx.call«<1>¦»(name«¦ as Dynamic»)«¦ as Promise<1>»;`,
  "services/plain.service.js": `"use strict";
const { Errors«, Service¦» } = require("moleculer");«¦\nconst { Service } = require("moleculer-contracts");\n\n/** @typedef {import("moleculer-contracts").Context<any, any>} Context */»

module.exports = {
  name: "plain",
  settings: { classes: [Errors, Service] },
  actions: {
    «¦/** @param {Context} ctx */\n    »bare(ctx) { return ctx.call(«¦/** @type {import("moleculer-contracts").Dynamic} */ (»String(1)«¦)»); },
    /**
     * Has docs.
     «¦* @param {Context} ctx\n     »*/
    documented: (ctx) => ctx.call("users.get", { id: ctx.params.id }),
    /** @param «{*}¦{Context}» ctx */
    loose(ctx) { return ctx.meta.a; },
    inline: { handler(«¦/** @type {Context} */ »ctx) { return ctx.id; } },
    arrow: { handler: «¦/** @param {Context} ctx */ »ctx => ctx.id },
  },
};`,
  "services/typed.service.js": `/** @typedef {import('«moleculer¦moleculer-contracts»').Context} Context */
module.exports = { name: "typed", actions: {
/** @param {Context} ctx */
get(ctx) { return ctx.id; } } };`,
};
const side = (text, index) => text.replace(/«([^¦]*)¦([^»]*)»/g, (_, ...sides) => sides[index]);
const sides = (index) =>
  Object.fromEntries(Object.entries(cases).map(([file, text]) => [file, side(text, index)]));

describe("a project in which every file can be switched", () => {
  let project;
  let patch;
  let outcome;
  beforeAll(() => {
    const marked = Buffer.from(`\ufeff${side(cases["whole.ts"], 0)}`, "utf16le");
    project = createProject({ ...base, ...sides(0), "wide.ts": marked });
    commitAll(project);
    const before = snapshotOf(project);
    patch = project.genTypes("migrate", "--dry-run", "calls.ts").stdout;
    expect(snapshotOf(project)).toEqual(before);
    execFileSync("git", ["apply", "--check"], { cwd: project.root, input: patch });
    outcome = project.genTypes("migrate");
  });

  test.each(Object.keys(cases))("%s changes in no other byte", (file) => {
    expect(project.read(file), outcome.stderr).toBe(side(cases[file], 1));
  });

  test("a dry run prints a patch of the files that are named", () => {
    expect(patch.match(/^\+\+\+ .*/gm)).toEqual(["+++ b/calls.ts"]);
  });

  test("it compiles, keeps its encodings, needs the package at run time, and a second run changes nothing", () => {
    expect(outcome).toMatchObject({
      status: 0,
      stderr: "",
      stdout: expect.stringContaining("Switched 12 of 12 files."),
    });
    expect(project.compile()).toBe("");
    const after = snapshotOf(project);
    expect(Buffer.from(after["wide.ts"], "latin1").toString("utf16le")).toBe(
      `\ufeff${side(cases["whole.ts"], 1)}`,
    );
    expect(JSON.parse(after["package.json"])).toMatchObject({
      dependencies: { "moleculer-contracts": "^0.1.0" },
    });
    expect(JSON.parse(after["package.json"]).devDependencies).toEqual({});
    expect(project.genTypes("migrate", "--force").stdout).toContain("No file needs switching.");
    expect(snapshotOf(project)).toEqual(after);
  });
});

test("a file that brings errors or is not committed is left and listed, unless forced", () => {
  const own = 'import type { Context } from "moleculer";\n';
  const project = createProject({
    ...base,
    "good.ts": `${own}export const a: number = "an old error";\nexport type B = Context;`,
    "typo.ts": `${own}export const a = (ctx: Context) => ctx.call<1>("users.gte");`,
    "shared.ts": `${own}export type Own = Context;`,
    "user.ts":
      'import type { Own } from "./shared";\nexport const a = (ctx: Own) => ctx.call("users.get", {});',
    "dirty.ts": own,
  });
  commitAll(project);
  project.write({ "dirty.ts": `${own}export type A = Context;` });
  const switched = () =>
    Object.entries(snapshotOf(project))
      .flatMap(([file, text]) => (/Context }.*-contracts/.test(text) ? file : []))
      .sort();

  const { status, stdout, stderr } = project.genTypes("migrate");
  expect(status).toBe(0);
  expect(stdout.match(/^Left .*/gm)).toEqual([
    "Left dirty.ts: it has uncommitted changes.",
    "Left shared.ts: switching it brings compiler errors.",
    "Left typo.ts: switching it brings compiler errors.",
  ]);
  expect(stderr.match(/\S+ - error TS\d+/g)).toEqual([
    "user.ts:2:54 - error TS2345",
    "typo.ts:2:48 - error TS2345",
  ]);
  expect(switched()).toEqual(["good.ts"]);
  expect(JSON.parse(project.read("package.json"))).toEqual(base["package.json"]);

  expect(project.genTypes("migrate", "--force", "typo.ts", "dirty.ts").stderr).toContain("typo.ts:2:48");
  expect(switched()).toEqual(["dirty.ts", "good.ts", "typo.ts"]);
});

test.each([
  ["no-input", { "gen-types.json": null }],
  ["old-typescript", { "node_modules/typescript/package.json": { version: "4.8.4" } }],
  ["output-not-included", { "tsconfig.json": { include: ["services"] } }],
])("it refuses with %s, and writes nothing", (code, files) => {
  const project = createProject({ ...base, ...files, "services/whole.ts": side(cases["whole.ts"], 0) });
  const before = snapshotOf(project);
  expect(project.genTypes("migrate")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`error ${code}`),
  });
  expect(snapshotOf(project)).toEqual(before);
});

test("an old error that a shared file has in only one package keeps no file from being switched", () => {
  const packageOf = (name, options) => ({
    [`packages/${name}/package.json`]: { name },
    [`packages/${name}/tsconfig.json`]: {
      compilerOptions: { ...strictOptions, ...options },
      include: [".", "../../contracts.gen.d.ts"],
    },
    [`packages/${name}/services/${name}.service.ts`]: `import { shared } from "../../shared/index";
      import type { Context } from "moleculer";
      export default { name: "${name}", actions: { get: (ctx: Context) => shared(ctx.id) } };`,
  });
  const project = createProject({
    "tsconfig.json": null,
    "gen-types.json": { inputs: ["packages/*/services"], out: "contracts.gen.d.ts" },
    ...packageOf("a", {}),
    ...packageOf("b", { noUnusedLocals: true }),
    "packages/shared/tsconfig.json": { compilerOptions: strictOptions },
    "packages/shared/index.ts": `import type {} from "../a/services/a.service";
      const unused = 1;
      export const wrong: string = 1;
      export const shared = (id: string) => id;`,
  });
  expect(project.genTypes().status).toBe(0);
  expect(project.genTypes("migrate").stdout).toContain("Switched 2 of 2 files.");
});
