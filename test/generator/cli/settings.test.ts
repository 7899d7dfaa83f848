import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { settingKinds } from "../../../dist/generator/load/settings";
import { createProject, repository } from "../../support/project";
import { commitAll } from "../migrate/support";

const settings = `{
  // Relative to this file.
  "inputs": ["src/services"], "out": "src/api.gen.ts", "schemas": "api.json", "serializer": "json",
}`;
const files = { "src/services/a.ts": 'export default { name: "a", actions: { now: () => new Date() } };' };

test("with settings in UTF-16, the commands need no arguments, from any folder", () => {
  const project = createProject({ ...files, "gen-types.json": Buffer.from(`\uFEFF${settings}`, "utf16le") });
  const inner = (...args) =>
    project.node([join(repository, "dist/generator/cli/bin.js"), ...args], { cwd: project.path("src") });
  expect(inner()).toMatchObject({ status: 0, stderr: "" });
  expect(project.read("src/api.gen.ts")).toContain("=> Date | string");
  expect(project.read("api.json")).toContain("date-time");
  expect(inner("audit")).toMatchObject({ status: 0, stdout: expect.stringContaining("in 1 file") });
  expect(project.genTypes("-o", "other.gen.ts").stdout).toMatch(/^Wrote other.gen.ts/);
});

test.each([
  [["adit"], "{}", /is no command. Did you mean "audit"/],
  [["--chek"], "{}", /Did you mean "--check"/],
  [["diff", "--jsno"], "{}", /Did you mean "--json"/],
  [[], '{\n "input": [] }', /gen-types.json:2:2 .*Did you mean "inputs"/],
  [[], '{ "strict": "yes" }', /gen-types.json:1:13 .*"strict" takes true or false/],
  [[], '{ "serializer": "avro" }', /"serializer" takes only "json"/],
])("%j with the settings %j is refused with the mend", (args, text, message) => {
  const outcome = createProject({ ...files, "gen-types.json": text }).genTypes(...args);
  expect(outcome).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test("audit has a help of its own", () => {
  expect(createProject({}).genTypes("audit", "--help").stdout).toMatch(/^Usage: gen-types audit/);
});

test("the JSON Schema lists the keys that are read", () => {
  const { properties } = JSON.parse(readFileSync(join(repository, "gen-types.schema.json"), "utf8"));
  expect(Object.keys(properties)).toEqual(Object.keys(settingKinds));
});

test("--check names the stale contracts, and diff compares them with the last commit", () => {
  const service = (type, more) => `interface User { id: ${type} }
    export default { name: "a", actions: { get: () => ({}) as User, list: () => [] as User[], ping: () => 1, ${more}: () => 1 } };`;
  const project = createProject({
    "gen-types.json": { inputs: ["services"] },
    "services/a.service.ts": service("string", "old"),
  });
  project.genTypes();
  commitAll(project);
  project.write({ "services/a.service.ts": service("number", "young") });
  expect(project.genTypes("--check").stderr).toContain("(changed: a.get, a.list; new: a.young; gone: a.old)");
  project.genTypes();
  for (const args of [[], ["HEAD"]])
    expect(project.genTypes("diff", ...args).stdout).toContain("3 breaking changes");
});

test.each(["init", "migrate", "audit", "diff", "graph", "lsp"])("%s has its own help", (command) => {
  expect(createProject({}).genTypes(command, "--help").stdout).toMatch(
    new RegExp(`^Usage: gen-types ${command}`),
  );
});
