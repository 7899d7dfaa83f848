import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { generate } from "../../../dist/generator";
import { importSpecifier } from "../../../dist/generator/support/paths";
import { exact, readFixture } from "../../support/fixtures";
import { generateProject, serviceReturning } from "../../support/generate";
import { createProject, strictOptions } from "../../support/project";

const nullable = {
  "services/users.service.ts": `
    import { z } from "zod";
    export default { name: "users", actions: { get: {
      params: z.object({ id: z.string() }),
      handler() { let found = null; const all = []; if (Date.now()) { found = "é"; all.push(1); } return { found, all }; },
    } } };`,
};
const exactGet = "get: (params: { id: string }) => { found: string | null; all: number[] }";

describe("project settings", () => {
  test.each([
    [
      "strict through extends",
      { "base.json": { compilerOptions: strictOptions }, "tsconfig.json": { extends: "./base.json" } },
      [],
    ],
    [
      "strict off",
      { "tsconfig.json": { compilerOptions: { module: "commonjs", target: "es5" } } },
      ["tsconfig.json:1 strict-null-checks"],
    ],
    ["no tsconfig", { "tsconfig.json": null }, ["services/users.service.ts:1 strict-null-checks"]],
    [
      "an output outside it",
      { "tsconfig.json": { compilerOptions: strictOptions, include: ["services"] } },
      ["tsconfig.json:1 output-not-included"],
    ],
    [
      "an option of another compiler",
      { "tsconfig.json": { compilerOptions: { ...strictOptions, strcit: true } } },
      ["tsconfig.json:1 bad-tsconfig"],
    ],
    [
      "project references",
      {
        "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
        "tsconfig.app.json": { compilerOptions: strictOptions },
      },
      [],
    ],
  ])("%s", (_name, files, wanted) => {
    const { text, warnings } = generateProject({ ...nullable, ...files });
    expect(text).toContain(exactGet);
    expect(warnings).toEqual(wanted);
  });

  test("an old tsconfig keeps its baseUrl and its automatic @types", () => {
    const { text, warnings } = generateProject({
      "tsconfig.json": {
        compilerOptions: {
          strict: true,
          module: "commonjs",
          moduleResolution: "node",
          baseUrl: "lib",
          lib: ["es2015"],
        },
      },
      "lib/shared/size.ts": 'export const size = Buffer.from("").length;',
      "services/a.ts": `import { size } from "shared/size";\n${serviceReturning("a", "({ size, pid: process.pid })")}`,
    });
    expect(text).toContain("=> { size: number; pid: number }");
    expect(warnings).toEqual([]);
  });

  test("schemas come through workspaces and aliases, built or not, and a broken import is reported", () => {
    const schema = (field) =>
      `import { z } from "zod";\nexport const schema = z.object({ ${field}: z.string(), other: z.number() });`;
    const project = createProject({
      "package.json": { name: "root", workspaces: ["packages/*"] },
      "tsconfig.json": { compilerOptions: { ...strictOptions, paths: { "@/*": ["./lib/*.ts"] } } },
      "lib/local.ts": schema("local"),
      "packages/built/package.json": { name: "@acme/built", main: "out/index.js", types: "out/index.d.ts" },
      "packages/built/tsconfig.json": { compilerOptions: { outDir: "out", rootDir: "code" } },
      "packages/built/code/index.ts": `${schema("built")}\nexport enum Tier { Gold, Silver }`,
      "packages/built/out/index.d.ts": "export declare const schema: unknown;",
      "packages/unlinked/package.json": {
        name: "@acme/unlinked",
        exports: { "./schema": "./dist/schema.js" },
      },
      "packages/unlinked/src/schema.ts": schema("unlinked"),
      "services/a.ts": `import { schema as built, Tier } from "@acme/built";
        import { schema as unlinked } from "@acme/unlinked/schema";
        import { schema as local } from "@/local";
        import { schema as gone } from "@/gone";
        const handler = (): Tier => Tier.Gold;
        export default { name: "a", actions: {
          built: { params: built, handler }, unlinked: { params: unlinked, handler },
          local: { params: local.pick({ local: true }), handler }, gone: { params: gone, handler },
        } };`,
    });
    mkdirSync(project.path("node_modules/@acme"), { recursive: true });
    symlinkSync(project.path("packages/built"), project.path("node_modules/@acme/built"));
    const { text, diagnostics } = generate({ inputs: ["services"], cwd: project.root });
    expect(text).toContain('import type { Tier } from "@acme/built";');
    expect(text).toContain("built: (params: { built: string; other: number }) => Tier;");
    expect(text).toContain("unlinked: (params: { unlinked: string; other: number })");
    expect(text).toContain("local: (params: { local: string })");
    expect(diagnostics).toMatchObject([
      { code: "broken-import", message: expect.stringContaining('"@/gone"'), place: { line: 4 } },
    ]);
  });

  test.each([
    [{ "./*": "./src/*.ts" }, "rules"],
    [{ "./*": { types: "./dist/*.d.ts", default: "./dist/*.js" } }, "rules"],
    [{ "./*": "./other/*.js", "./deep/*.js": { source: "./src/*.ts" } }, "deep/rules.js"],
    [{ ".": { require: "./gone.cjs", import: "./dist/rules.js" } }, ""],
  ])("a workspace package that exports %j is read from its source", (exports, path) => {
    const { text, warnings } = generateProject({
      "pnpm-workspace.yaml": 'packages:\n  - "libs/*"\n',
      "libs/kit/package.json": { name: "@acme/kit", exports },
      "libs/kit/src/rules.ts": 'export const rules = { host: "string" };',
      "services/a.ts": `import { rules } from "@acme/kit${path && `/${path}`}";
        export default { name: "a", actions: { ping: { params: rules, handler: () => 1 } } };`,
    });
    expect(text).toContain("ping: (params: { host: string }) => number;");
    expect(warnings).toEqual([]);
  });

  test("a package in pnpm's layout is imported by its name", () => {
    const store = "node_modules/.pnpm/money@1.0.0/node_modules/money";
    const project = createProject({
      [`${store}/package.json`]: { name: "money", version: "1.0.0", types: "index.d.ts" },
      [`${store}/index.d.ts`]: "export declare class Amount { private cents; }",
      "services/a.ts": `import { Amount } from "money";\n${serviceReturning("a", "new Amount()")}`,
    });
    symlinkSync(project.path(store), project.path("node_modules/money"));
    expect(generate({ inputs: ["services"], cwd: project.root }).text).toContain(
      'import type { Amount } from "money";',
    );
  });
});

describe("printed types", () => {
  test("are the same bytes from any folder, in any order of creation, and through a link", () => {
    const { files } = readFixture("printing");
    const here = generateProject(files);
    const there = generateProject(Object.fromEntries(Object.entries(files).reverse()), {
      environment: { folder: "mes projets/café" },
    });
    expect(there.text).toBe(here.text);
    expect(here.text).not.toContain(here.project.root);
    symlinkSync(here.project.root, `${here.project.root}-link`);
    expect(generate({ inputs: ["services"], cwd: `${here.project.root}-link` }).text).toBe(here.text);
  });

  test("use forward slashes on Windows", () => {
    expect(
      importSpecifier("C:\\app\\src\\contracts.gen.ts", "C:\\app\\src\\models\\deep\\role.mts", path.win32),
    ).toBe("./models/deep/role.mjs");
    expect(importSpecifier("c:/app/gen/out.ts", "C:\\app\\role.d.ts", path.win32)).toBe("../role.js");
  });

  test.each([
    ["NodeNext ESM", "module", { module: "nodenext" }, 7],
    ["CommonJS", "commonjs", { module: "commonjs", moduleResolution: "node" }, "5.4"],
    ["a bundler", "module", { module: "esnext", moduleResolution: "bundler", verbatimModuleSyntax: true }, 7],
  ])("compile under %s", (_name, type, options, compiler) => {
    const { project } = generateProject({
      "package.json": { name: "app", type },
      "tsconfig.json": {
        compilerOptions: {
          ...strictOptions,
          ...options,
          noUnusedLocals: true,
          noEmit: false,
          declaration: true,
          outDir: "out",
        },
      },
      "role.ts": "export enum Role { Admin, Guest }",
      "services/a.ts": `import { Role } from "../role.js";\n${serviceReturning("a", "({ role: Role.Admin })")}`,
      "exact.ts": exact,
      "wanted.ts":
        'import { result } from "./exact.js";\nimport type { Role } from "./role.js";\nresult<"a.get", { role: Role }>(true);',
    });
    expect(project.compile(compiler)).toBe("");
  });

  test("are never cut short", () => {
    const many = (amount, write) => Array.from({ length: amount }, (_, index) => write(index));
    const { project } = generateProject({
      "services/a.ts": `
        export interface Wide { ${many(300, (n) => `field${n}: ${n}`)} }
        export type Long = ${many(200, (n) => `"member${n}"`).join(" | ")};
        ${serviceReturning("a", "null as unknown as { wide: Wide; long: Long }")}`,
      "exact.ts": exact,
      "wanted.ts":
        'import { result } from "./exact";\nimport type { Long, Wide } from "./services/a";\nresult<"a.get", { wide: Wide; long: Long }>(true);',
    });
    expect(project.compile()).toBe("");
  });

  test("carry the comments on actions and fields, as inert text", () => {
    const { text } = generateProject({
      "services/a.ts": `import { z } from "zod";
        export default { name: "a", actions: {
          /**
           * Finds things.
           * @param ctx - dropped
           * @deprecated Use b.
           */
          zod: { params: z.object({
            /** The key. */
            id: z.string(),
            note: z.string().describe("Ends */ here\\n@ts-ignore"),
          }), handler() {} },
          rules: { params: {
            /** How many. */
            size: "number",
          }, handler() {} },
        } };`,
    });
    expect(text).toContain("     * Finds things.\n     * @deprecated Use b.\n     * @see ./services/a.ts\n");
    expect(text).toContain("/** The key. */\n      id: string;");
    expect(text).toContain(" * Ends *\\/ here\n       * \\@ts-ignore\n");
    expect(text).toContain("/** How many. */\n      size: number;");
  });
});

test("the output depends on the sources alone", () => {
  const calling = (name, callee) =>
    `import type { Context } from "moleculer-contracts";\nexport default { name: "${name}", actions: { get: (ctx: Context) => ctx.call("${callee}.get") } };`;
  const { project, text } = generateProject({
    "services/a.ts": calling("a", "b"),
    "services/b.ts": calling("b", "c"),
    "services/c.ts": serviceReturning("c", "({ deep: true })"),
  });
  expect(text.match(/=> \{ deep: boolean \}/g)).toHaveLength(3);
  const again = () => generate({ inputs: ["services"], cwd: project.root }).text;
  expect(again()).toBe(text);
  rmSync(project.path("services/c.ts"));
  expect(again()).not.toContain("deep");
});

describe("files as people save them", () => {
  const source = `/** Façade */\nexport default {\n  name: "café",\n  actions: {\n    /**\n     * Un\n     * deux\n     */\n    get: () => 1,\n  },\n};\n`;
  const tsconfig = '{\n  // strictly\n  "compilerOptions": { "strict": true, },\n}\n';
  const encodings = {
    "a byte-order mark": (text) => `\ufeff${text}`,
    CRLF: (text) => text.replaceAll("\n", "\r\n"),
    "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    "UTF-16, big-endian": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    "UTF-16 with no mark": (text) => Buffer.from(text, "utf16le"),
  };
  const save = (encode) =>
    generateProject({ "services/a.ts": encode(source), "tsconfig.json": encode(tsconfig) });

  test.each(Object.entries(encodings))("%s changes nothing", (_name, encode) => {
    expect(save(encode)).toMatchObject({ text: save(String).text, warnings: [] });
  });

  test("a legacy code page is named as the cause", () => {
    expect(save((text) => Buffer.from(text, "latin1")).warnings).toEqual(["services/a.ts:1 bad-encoding"]);
  });
});

test("50 services of 20 derived schemas build in a composite project", () => {
  const service = (index) => `
    import { defineService } from "moleculer-contracts";
    import { z } from "zod";
    const base = z.object({ id: z.string(), size${index}: z.number() });
    export default defineService({ name: "s${index}", actions: {
      ${Array.from({ length: 20 }, (_, n) => `a${n}: { params: base.extend({ f${n}: z.boolean() }).pick({ id: true, f${n}: true }), handler: (ctx) => ({ ok: ctx.params.f${n} }) }`)}
    } });`;
  const { project, warnings } = generateProject({
    ...Object.fromEntries(
      Array.from({ length: 50 }, (_, index) => [`services/s${index}.ts`, service(index)]),
    ),
    "tsconfig.json": { compilerOptions: { ...strictOptions, noEmit: false, composite: true, outDir: "out" } },
    "exact.ts": exact,
    "wanted.ts": `import { params, result } from "./exact";
      params<"s49.a19", { id: string; f19: boolean }>(true);
      result<"s49.a19", { ok: boolean }>(true);`,
  });
  expect(warnings).toEqual([]);
  expect(project.compile()).toBe("");
});
