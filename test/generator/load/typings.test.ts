import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { analyze, produce } from "../../../dist/generator/generate";
import { ts } from "../../../dist/generator/load/compiler";
import { resolveOptions } from "../../../dist/generator/load/generate-options";
import { outlineOf } from "../../../dist/generator/load/outline";
import { serviceReturning } from "../../support/generate";
import { createProject, repository } from "../../support/project";

const packages = {
  "tsconfig.json": { compilerOptions: { strict: true, target: "es2022", module: "node16", types: [] } },
  "node_modules/kit/index.d.ts": `/** import "./never"; */
    import "./far";
    import "./patch";
    export { Used } from "./used";
    export { Unused } from "./unused";
    export declare const mime: "image/*" | "import './never'";
    export declare const old: import("./old").Old;`,
  "node_modules/kit/used.d.ts": "export interface Used { id: number }",
  "node_modules/kit/unused.d.ts": "export interface Unused { id: string }",
  "node_modules/kit/old.d.ts": 'import used = require("./used"); export interface Old { used: used.Used }',
  "node_modules/kit/never.d.ts": "export {}; declare global { interface Stamp { wrong: true } }",
  "node_modules/kit/far.d.ts":
    '/// <reference path="modules.d.ts" />\n/// <reference path="twice.d.ts" />\nexport * from "./farther";',
  "node_modules/kit/farther.d.ts": "export {}; declare global { interface Stamp { at: 1 } }",
  "node_modules/kit/patch.d.ts": 'export {}; declare module "kit/patched" { interface Patched { added: 2 } }',
  "node_modules/kit/modules.d.ts": `declare module "kit/alone" { export const alone: 3 }
    declare module "kit/alias" { export * from "kit/alone" }
    declare module "kit/patched" { interface Patched { own: 1 } }`,
  "node_modules/kit/twice.d.ts":
    '/// <reference path="again.d.ts" />\ndeclare module "kit/twice" { const one: 1 }',
  "node_modules/kit/shared.d.ts": 'declare module "kit/shared" { const theirs: 1 }',
  "typings.ts":
    '/// <reference path="node_modules/kit/shared.d.ts" />\ndeclare module "kit/shared" { const ours: 2 }',
  "node_modules/kit/again.d.ts": 'declare module "kit/twice" { const two: 2 }',
};

function run(head, result) {
  const { root } = createProject({
    ...packages,
    "services/a.service.ts": `import * as kit from "kit"; ${head}\n${serviceReturning("a", result)}`,
  });
  const resolved = resolveOptions({ inputs: ["services"], cwd: root });
  return analyze(resolved, (inference) => ({
    result: /get: .*=> (.*);/.exec(produce(resolved, inference).text)[1],
    parsed: [...inference.types.project.files.keys()].flatMap((path) => /\/kit\/(\w+)/.exec(path)?.[1] ?? []),
  }));
}

test.each([
  ["", "kit.old.used.id", "number"],
  ["", "({}) as { at: Stamp[keyof Stamp] }", "{ at: 1 }"],
  ['import { alone } from "kit/alias";', "({ alone } as const).alone", "3"],
  ['import type { Patched } from "kit/patched";', "0 as unknown as Patched[keyof Patched]", "1 | 2"],
  ['import * as twice from "kit/twice";', "[twice.one, twice.two] as const", "readonly [1, 2]"],
  ['import * as shared from "kit/shared";', "[shared.theirs, shared.ours] as const", "readonly [1, 2]"],
])("typings that are parsed on demand give the same types: %s %s", (head, result, wanted) => {
  expect(run(head, result).result).toBe(wanted);
});

test("a package's file is parsed only if it declares something for all, or the checker asks for it", () => {
  const always = ["again", "farther", "modules", "patch", "shared", "twice"];
  expect(run("", "1").parsed.sort()).toEqual(always);
  expect(run('import type { Used } from "kit";', "({} as Used).id").parsed.sort()).toEqual(
    [...always, "index", "used"].sort(),
  );
});

test("an outline agrees with the parser on installed typings", () => {
  const folders = ["@types/node", "zod/v4", "undici-types", "vitest/dist", "fast-check/lib", "moleculer"];
  const paths = folders.flatMap((name) => {
    const folder = join(repository, "node_modules", name);
    return readdirSync(folder, { recursive: true })
      .filter((file) => /\.d\.[cm]?ts$/.test(file))
      .map((file) => join(folder, file));
  });
  const importsIn = (text) => {
    const file = ts.createSourceFile("a.d.ts", text, ts.ScriptTarget.ESNext);
    const found = new Set(
      [...file.referencedFiles, ...file.typeReferenceDirectives].map(({ fileName }) => fileName),
    );
    const visit = (node) => {
      const specifier = node.moduleSpecifier ?? node.moduleReference?.expression ?? node.argument?.literal;
      if (specifier) found.add(specifier.text);
      ts.forEachChild(node, visit);
    };
    visit(file);
    return found;
  };
  const outlined = paths.flatMap((path) => {
    const text = readFileSync(path, "utf8");
    const outline = outlineOf(text);
    return outline ? [{ path, text, outline }] : [];
  });
  expect(outlined.length).toBeGreaterThan(200);
  for (const { path, text, outline } of outlined) {
    const file = ts.createSourceFile(path, text, ts.ScriptTarget.ESNext);
    const declared = file.statements.filter(
      (each) => ts.isModuleDeclaration(each) && ts.isStringLiteral(each.name),
    );
    expect(outline.modules, path).toEqual(declared.map(({ name }) => name.text));
    expect(ts.isExternalModule(file), path).toBe(declared.length === 0);
    expect(importsIn(outline.imports), path).toEqual(importsIn(text));
  }
});
