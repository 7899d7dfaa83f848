import { expect, test } from "vitest";
import { analyze } from "../../../dist/generator/generate";
import { resolveOptions } from "../../../dist/generator/load/generate-options";
import { serviceReturning } from "../../support/generate";
import { createProject } from "../../support/project";

const typings = {
  "tsconfig.json": { compilerOptions: { strict: true, target: "es2022" } },
  "node_modules/@types/runner/index.d.ts": "declare var suite: { name: string };",
  "node_modules/@types/patch/index.d.ts":
    'export {};\ndeclare module "drawing" { interface Pen { colour: string } }',
  "node_modules/drawing/index.d.ts": "export interface Pen { canvas: HTMLCanvasElement }",
};

test.each([
  ["1", "", ["patch"]],
  ["[console, setTimeout, new Map(), { name: 1 }.name]", "", ["patch"]],
  ["suite.name", "", ["patch", "runner"]],
  ["document.title", "", ["dom", "patch"]],
  ["({}) as Pen", 'import type { Pen } from "drawing";', ["dom", "patch"]],
])("for %s, only the global typings that can matter are loaded", (result, head, wanted) => {
  const { root } = createProject({
    ...typings,
    "services/a.service.ts": head + serviceReturning("a", result),
  });
  const loaded = analyze(resolveOptions({ inputs: ["services"], cwd: root }), ({ types }) =>
    types.program
      .getSourceFiles()
      .flatMap(
        ({ fileName }) =>
          /lib\.(dom)\.d|@types\/(runner|patch)/.exec(fileName)?.slice(1).filter(Boolean) ?? [],
      ),
  );
  expect(loaded.sort()).toEqual(wanted);
});
