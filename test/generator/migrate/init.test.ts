import { describe, expect, test } from "vitest";
import { Disk } from "../../../dist/generator/load/disk";
import { planSetup } from "../../../dist/generator/migrate/init";
import { JsonFile } from "../../../dist/generator/migrate/json-file";
import { serviceReturning } from "../../support/generate";
import { createProject, strictOptions } from "../../support/project";
import { snapshotOf } from "./support";

const services = (...paths) =>
  Object.fromEntries(paths.map((path, index) => [path, serviceReturning(`s${index}`)]));
const backend = { dependencies: { moleculer: "^0.14.0" } };
const built = { ...strictOptions, noEmit: false, outDir: "out" };

/** The files that init would write, parsed. */
function planned(files) {
  const { root } = createProject({ "package.json": backend, ...files });
  return Object.fromEntries(
    planSetup(root).steps.map(({ file, after }) => [file.slice(root.length + 1), JSON.parse(after)]),
  );
}

test.each([
  [
    "a services folder",
    services("src/services/a/a.service.ts", "src/services/b.service.ts"),
    ["src/services"],
    "src/contracts.gen.ts",
  ],
  ["a folder for each", services("src/a/index.ts", "src/b/index.ts"), ["src"], "contracts.gen.ts"],
  [
    "a file at the top",
    { ...services("bell.js", "examples/x.service.js", "test/y.service.js"), "tsconfig.json": null },
    ["bell.js"],
    "contracts.gen.ts",
  ],
  [
    "packages, one of them a front end",
    {
      ...services(
        "packages/a/services/a.service.ts",
        "packages/b/services/b.service.ts",
        "packages/web/store.ts",
      ),
      "packages/a/package.json": { name: "a" },
      "packages/b/package.json": { name: "b" },
      "packages/web/package.json": { dependencies: { vue: "3" } },
    },
    ["packages/*/services"],
    "contracts.gen.ts",
  ],
  [
    "a rootDir",
    { ...services("src/a.service.ts"), "tsconfig.json": { compilerOptions: { ...built, rootDir: "src" } } },
    ["src"],
    "src/contracts.gen.ts",
  ],
  [
    "sources that all lie in one folder",
    { ...services("services/a.service.ts"), "tsconfig.json": { compilerOptions: built } },
    ["services"],
    "services/contracts.gen.ts",
  ],
])("finds the services and a place for the contracts: %s", (_name, files, inputs, out) => {
  expect(planned(files)["gen-types.json"]).toMatchObject({ inputs, out });
});

test.each([
  [{ include: ["services"] }, { include: ["services", "contracts.gen.ts"] }],
  [{ files: ["services/a.service.ts"] }, { files: ["services/a.service.ts", "contracts.gen.ts"] }],
  [{ exclude: ["*.ts"] }, { exclude: ["*.ts"], files: ["contracts.gen.ts"], include: ["**/*"] }],
  [
    { extends: "./base.json" },
    { extends: "./base.json", files: ["contracts.gen.ts", "services/a.service.ts"] },
  ],
])("the tsconfig %j gains the contracts and loses no file", (given, wanted) => {
  const files = { ...services("services/a.service.ts"), "base.json": { files: ["services/a.service.ts"] } };
  expect(planned({ ...files, "tsconfig.json": given })["tsconfig.json"]).toEqual(wanted);
});

describe("the command", () => {
  test("keeps comments, layout and encoding, and a second run changes nothing", () => {
    const tsconfig = (include, more) =>
      Buffer.from(
        `\ufeff{\r\n\t// Ours.\r\n\t"compilerOptions": { "strict": true },\r\n\t"include": [${include}]${more}\r\n}`,
        "utf16le",
      );
    const project = createProject({
      ...services("services/a.service.ts"),
      "package.json": { ...backend, scripts: { contracts: "mine" }, devDependencies: { "ts-node": "10" } },
      "tsconfig.json": tsconfig('"services"', " // Last."),
    });
    expect(project.genTypes("init")).toMatchObject({
      status: 0,
      stderr: "",
      stdout: expect.stringContaining("npx gen-types migrate"),
    });
    const after = snapshotOf(project);
    const more = ', // Last.\r\n\t"ts-node": {\r\n\t\t"files": true\r\n\t}';
    expect(after["tsconfig.json"]).toBe(tsconfig('"services", "contracts.gen.ts"', more).toString("latin1"));
    expect(JSON.parse(after["package.json"]).scripts).toEqual({
      contracts: "mine",
      "contracts:check": "gen-types --check && gen-types audit",
    });
    expect(after["contracts.gen.ts"]).toContain("s0");
    expect(project.genTypes("init").stdout).toContain("already set up");
    expect(snapshotOf(project)).toEqual(after);
  });

  test("gives packages that are built one by one a declaration file, which moves none of their output", () => {
    const config = { compilerOptions: { ...built, rootDir: "src" }, include: ["src"] };
    const project = createProject({
      "package.json": backend,
      "tsconfig.json": null,
      "packages/a/package.json": { name: "a" },
      "packages/a/tsconfig.json": config,
      "packages/a/src/a.service.ts": `export enum Size { Big = "big" }\n${serviceReturning("a", "Size.Big")}`,
      "packages/b/package.json": { name: "b" },
      "packages/b/tsconfig.json": config,
      "packages/b/src/b.service.ts": `import type { Context } from "moleculer-contracts";
        export default { name: "b", actions: { get: (ctx: Context): Promise<"big"> => ctx.call("a.get") } };
        // @ts-expect-error
        export const typo = (ctx: Context) => ctx.call("a.gte");`,
    });
    expect(project.genTypes("init")).toMatchObject({ status: 0, stderr: "" });
    expect(project.compile(7, "-p", "packages/b")).toBe("");
    expect(Object.keys(snapshotOf(project)).filter((file) => file.includes("/out/"))).toEqual([
      "packages/b/out/b.service.js",
    ]);
  });

  test("refuses a project without services, and writes nothing", () => {
    const project = createProject({ "src/index.ts": "export const a = 1;" });
    const before = snapshotOf(project);
    expect(project.genTypes("init")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("no-services"),
    });
    expect(snapshotOf(project)).toEqual(before);
  });

  test("a folder called init still means the folder", () => {
    const project = createProject(services("init/a.service.ts"));
    expect(project.genTypes("init").stdout).toMatch(/^Wrote contracts.gen.ts: 1 service/);
    expect(snapshotOf(project)).not.toHaveProperty(["gen-types.json"]);
  });
});

test.each([
  ['{ "a": 1, }', '{ "a": 1, "b": [2], }'],
  ['{\n  "a": 1, // One.\n}', '{\n  "a": 1, // One.\n  "b": [2],\n}'],
  ["{\n  // Empty.\n}", '{\n  "b": [2]\n  // Empty.\n}'],
  ["{}", '{\n  "b": [2]\n}'],
])("a key is added to %j in its own manner", (given, wanted) => {
  const json = new JsonFile("/a.json", new Disk("", new Map([["/a.json", given]])));
  json.add(["b"], [2]);
  expect(json.change[0].after).toBe(wanted);
});
