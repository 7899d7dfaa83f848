import { existsSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { createProject } from "../../support/project";
import { lightOptions } from "../../support/shop";

const clock = (result) => ({
  "tsconfig.json": { compilerOptions: lightOptions },
  "src/services/clock.service.ts": `export default { name: "clock", actions: { now: () => ${result} } };`,
});

test("the schemas file is written when it changes, and checked", () => {
  const project = createProject(clock("new Date()"));
  const run = (...args) => project.genTypes("src/services", "--schemas", "api/schemas.json", ...args);
  expect(run().stdout).toBe(
    "Wrote src/contracts.gen.ts and api/schemas.json: 1 service, 1 action, 0 events; 1 takes no params; untyped: 0 params, 0 results; JSON changes 1 contract (see --serializer json).\n",
  );
  const { ino, mtimeMs } = statSync(project.path("api/schemas.json"));
  expect(run().stdout).toContain("src/contracts.gen.ts and api/schemas.json are up to date");
  expect(statSync(project.path("api/schemas.json"))).toMatchObject({ ino, mtimeMs });

  const stale = project.read("api/schemas.json").replace("date-time", "date");
  project.write({ "api/schemas.json": stale });
  const checked = run("--check");
  expect([checked.status, checked.stdout]).toEqual([1, ""]);
  expect(checked.stderr).toContain("api/schemas.json is out of date");
  expect(project.read("api/schemas.json")).toBe(stale);

  project.write(clock("1"));
  expect(run().stdout).toMatch(/0 results\.\n$/);
  expect(JSON.parse(project.read("api/schemas.json")).actions["clock.now"].result.type).toBe("number");
});

test.each([
  [["--schemas", "package.json"], "foreign-output: package.json was not written by gen-types"],
  [["--schemas", "src"], "bad-output: --schemas takes a JSON file"],
  [["--schemas", "src/contracts.gen.ts"], "bad-output: --schemas takes a JSON file"],
  [["--serializer", "msgpack"], 'bad-usage: The serializer "msgpack" is not supported'],
])("%j is refused, and nothing is written", (args, message) => {
  const project = createProject(clock("1"));
  const { status, stderr } = project.genTypes("src/services", ...args);
  expect(stderr).toContain(message);
  expect(status).toBe(2);
  expect(existsSync(project.path("src/contracts.gen.ts"))).toBe(false);
  expect(project.read("package.json")).toBe('{"name":"app"}');
});
