import { spawn } from "node:child_process";
import { once } from "node:events";
import { renameSync, rmSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { generate } from "../../../dist/generator";
import { writeAtomically } from "../../../dist/generator/cli/output";
import { generateResolved } from "../../../dist/generator/generate";
import { resolveOptions } from "../../../dist/generator/load/generate-options";
import { readCache, readState, writeCache } from "../../../dist/generator/session/cache";
import { Session } from "../../../dist/generator/session/session";
import { serviceReturning } from "../../support/generate";
import { createProject, repository, strictOptions } from "../../support/project";

test("--watch follows every kind of change, survives errors, and ends on Ctrl-C", async () => {
  const project = createProject({
    "shared/size.ts": "export const size = 1;",
    "services/a.ts": `import { size } from "../shared/size";\n${serviceReturning("a", "[size][0]")}`,
  });
  const out = "services/contracts.gen.ts";
  const child = spawn(
    process.execPath,
    [`${repository}/dist/generator/cli/bin.js`, "services", "-o", out, "--watch"],
    { cwd: project.root },
  );
  onTestFinished(() => void child.kill("SIGKILL"));
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].on("data", (chunk) => {
      printed[name] += chunk;
    });
  const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 25 });
  const sees = (wanted) => until(() => expect(project.read(out)).toMatch(wanted));

  await sees(/=> number;/);
  project.write({ "shared/size.tmp": 'export const size = "big";' });
  renameSync(project.path("shared/size.tmp"), project.path("shared/size.ts"));
  await sees(/=> string;/);
  project.write({
    "tsconfig.json": { compilerOptions: { ...strictOptions, noUncheckedIndexedAccess: true } },
  });
  await sees(/=> string \| undefined;/);
  project.write({ "services/new/deep/b.ts": serviceReturning("b") });
  await sees(/deep\/b\.ts/);
  renameSync(project.path("services/new"), project.path("services/moved"));
  await sees(/moved\/deep\/b\.ts/);

  rmSync(project.path(out));
  await sees(/moved\/deep\/b\.ts/);

  const good = project.read(out);
  project.write({ "services/moved/deep/b.ts": "export default {" });
  await until(() => expect(printed.stderr).toContain("syntax-error"));
  expect(project.read(out)).toBe(good);
  rmSync(project.path("services/moved"), { recursive: true });
  await until(() => expect(project.read(out)).not.toContain("b.ts"));
  rmSync(project.path("services"), { recursive: true });
  await until(() => expect(printed.stderr).toMatch(/no-input|no-services/));
  project.write({ "services/c.ts": serviceReturning("c") });
  await sees(/c\.ts/);

  await until(() => expect(printed.stdout).toMatch(/Wrote[^\n]*\n$/));
  await setTimeout(300);
  const settled = { ...printed };
  await setTimeout(1000);
  expect(printed).toEqual(settled);
  expect(printed.stderr).not.toContain("\u001b");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
});

const names = ["a", "b", "c", "d"];
const type = fc.constantFrom("string", "number", "Date", '"x" | "y"');
const callee = fc.constantFrom(...names.flatMap((name) => [`${name}.get`, `${name}.extra`]));
const body = fc.oneof(
  type.map((each) => `null as unknown as { own: ${each} }`),
  callee.map((name) => `ctx.call("${name}")`),
  callee.map((name) => `({ inner: await ctx.call("${name}") })`),
  callee.map((name) => `null as unknown as import("moleculer-contracts").ActionParams<"${name}">`),
  fc.constantFrom("load(ctx)", "null as unknown as Entity", "null as unknown as Ambient", "ctx.params"),
);
const service = fc.record({
  name: fc.constantFrom(...names),
  get: body,
  extra: fc.option(body),
  payload: type,
  isMixed: fc.boolean(),
});
const edit = fc.oneof(
  {
    weight: 8,
    arbitrary: service.map(({ name, get, extra, payload, isMixed }) => ({
      [`services/${name}.ts`]: `
        import type { Context } from "moleculer";
        import type { Entity } from "../entity";
        import { load } from "../load";
        import { mixin, rules } from "../shared";
        export default { name: "${name}", mixins: [${isMixed ? "mixin" : ""}], methods: { own: () => "${name}" as const },
          events: { changed(ctx: Context<{ ${name}: ${payload} }>) {} },
          actions: {
            get: { params: rules, handler: async (ctx: Context<{ hint?: ${payload} }>) => ${get} },
            ${extra ? `extra: async (ctx: Context) => ${extra},` : ""}
          } };`,
    })),
  },
  type.map((each) => ({ "entity.ts": `export interface Entity { id: ${each}; parent?: Entity }` })),
  callee.map((name) => ({
    "load.ts": `import type { Context } from "moleculer";\nexport const load = (ctx: Context) => ctx.call("${name}");`,
  })),
  fc.constantFrom("string", "number|optional").map((rule) => ({
    "shared.ts": `export const rules = { id: "${rule}" };\nexport const mixin = { actions: { mine(this: any) { return [this.own(), "${rule}" as const]; } } };`,
  })),
  type.map((each) => ({ "ambient.d.ts": `interface Ambient { value: ${each} }` })),
  fc.constantFrom("b", "c", "d").map((name) => ({ [`services/${name}.ts`]: null })),
);

test.each([1, 2])("after random edits, watched, cached and fresh outputs are identical (seed %i)", (seed) => {
  const project = createProject({
    "tsconfig.json": { compilerOptions: { ...strictOptions, lib: ["es2022"], types: [] } },
    "node_modules/.keep": "",
    "services/a.ts": serviceReturning("a"),
    "entity.ts": "export interface Entity { id: 1 }",
    "load.ts": "export const load = (ctx: unknown) => 1;",
    "shared.ts": "export const rules = {};\nexport const mixin = {};",
    "ambient.d.ts": "interface Ambient { value: 1 }",
  });
  const options = { inputs: ["services"], cwd: project.root };
  const session = new Session();
  const outputs = new Set();
  let watched;
  for (const files of fc.sample(edit, { seed, numRuns: 30 })) {
    project.write(files);
    for (const [file, content] of Object.entries(files))
      if (content === null) rmSync(project.path(file), { force: true });
    const resolved = resolveOptions(options);
    const remembered = readCache(resolved);
    const { text, diagnostics } = generateResolved(resolved);
    watched = session.update(resolved) ?? watched;
    expect(watched).toMatchObject({ text, diagnostics });
    if (remembered) expect(remembered).toEqual({ text, diagnostics });
    const resumed = new Session(readState(resolved));
    expect(resumed.generate(resolved)).toMatchObject({ text, diagnostics });
    const { answers, state } = resumed;
    writeCache(resolved, { answers, outcome: { text, diagnostics }, state }, writeAtomically);
    expect(readCache(resolved)).toEqual({ text, diagnostics });
    project.write({ "contracts.gen.ts": text });
    outputs.add(text);
  }
  expect(outputs.size).toBeGreaterThan(10);
  expect(generate(options).text).toBe(watched.text);
});

test("a session does not grow over 200 edits", () => {
  const project = createProject({
    "tsconfig.json": { compilerOptions: { strict: true, lib: ["es2022"], types: [] } },
    "services/b.ts": serviceReturning("b"),
    "edit.js": `
      const { resolveOptions } = require("${repository}/dist/generator/load/generate-options");
      const session = new (require("${repository}/dist/generator/session/session").Session)();
      const checkers = [];
      const { Memory } = require("${repository}/dist/generator/session/memory");
      const { begin } = Memory.prototype;
      Memory.prototype.begin = function (types, services) {
        checkers.push(new WeakRef(types.checker), new WeakRef(services[0].node));
        begin.call(this, types, services);
      };
      for (let edit = 0; edit < 200; edit++) {
        require("node:fs").writeFileSync("services/a.ts", \`export default { name: "a", actions: { get\${edit}: (ctx) => ctx.call("b.get") } };\`);
        session.update(resolveOptions({ inputs: ["services"] }));
      }
      setTimeout(() => { gc(); console.log(checkers.length, checkers.filter((each) => each.deref()).length, session.answers.size > 0); });`,
  });
  const [made, kept] = project.node(["--expose-gc", "edit.js"]).stdout.split(" ").map(Number);
  expect(made).toBe(400);
  expect(kept).toBeLessThanOrEqual(4);
});
