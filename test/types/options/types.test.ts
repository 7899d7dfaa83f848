import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  compilers,
  createProject,
  moleculerVersions,
  repository,
  strictOptions,
} from "../../support/project";

const read = (file) => readFileSync(`${repository}/${file}`, "utf8");

/** They fill the open interfaces, so they cannot share test-d's one program. `a.0.15.ts` is for that Moleculer. */
const checks = (moleculer) => ({
  "exactly.ts": read("test-d/define/exactly.ts"),
  ...Object.fromEntries(
    readdirSync(`${__dirname}/checks`)
      .filter((file) => !/\d\.ts$/.test(file) || file.endsWith(`.${moleculer}.ts`))
      .map((file) => [file, read(`test/types/options/checks/${file}`)]),
  ),
});

describe.each(Object.keys(moleculerVersions))("on Moleculer %s", (moleculer) => {
  test.each(Object.keys(compilers))(
    "the checks hold, and build declarations, on TypeScript %s",
    (version) => {
      const compilerOptions = {
        ...strictOptions,
        noEmit: false,
        declaration: true,
        rootDir: ".",
        outDir: "out",
      };
      const project = createProject(
        { ...checks(moleculer), "tsconfig.json": { compilerOptions } },
        { moleculer, packages: ["moleculer-web"] },
      );
      expect(project.compile(version)).toBe("");
      const declarations = ["hooks", "middleware"].map((name) => project.read(`out/${name}.d.ts`));
      expect(declarations.join()).not.toMatch(/dist\/|node_modules/);
    },
  );
});
