import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { createProject, repository } from "../../support/project";
import { check } from "./support";

const service = (...lines) =>
  `module.exports = { name: "a", actions: { get: { params: { id: "string" }, handler() {} }, run(ctx) {\n${lines.join("\n")}\n} } };`;
const projectWith = (lines, settings = {}) =>
  createProject({
    "gen-types.json": { inputs: ["services"], ...settings },
    "services/a.service.js": service(...lines),
  });
const codesOf = (project, ...flags) =>
  JSON.parse(project.genTypes("audit", "--json", ...flags).stdout).diagnostics.map(
    ({ code, line }) => `${line} ${code}`,
  );

test("a comment silences its code on the call below, and is reported where it silences nothing", () => {
  check({
    "services/a.service.js": service(
      "// gen-types-ignore unknown-action: added by a plug-in",
      "// gen-types-ignore unheard-event, missing-param: both are known",
      'ctx.call("a.late"); ctx.emit("a.b"); ctx.call("a.get");',
      "// gen-types-ignore mistyped-param: a middleware converts it",
      'ctx.call("a.get", {\n id: 1,\n});',
      "// gen-types-ignore missing-param: another code // warning unused-ignore",
      'ctx.call("a.gte"); // error unknown-action',
      "// gen-types-ignore unknwon-action: misspelt // warning unused-ignore",
      "const text = `\n// gen-types-ignore unknown-action: in a string\n`;",
    ),
  });
  const project = projectWith(["// gen-types-ignore unknown-action", 'ctx.call("a.gte");']);
  expect(codesOf(project)).toEqual(["2 unused-ignore", "3 unknown-action"]);
});

test("the settings ignore a code everywhere or in some files, and refuse an unknown one", () => {
  const lines = ['ctx.call("a.gte");', 'ctx.emit("a.b");', 'ctx.call("a.get");'];
  const ignore = [
    "unheard-event",
    { code: "missing-param", files: "services/**" },
    { code: "unknown-action", files: ["other/**"] },
  ];
  expect(codesOf(projectWith(lines, { ignore }))).toEqual(["2 unknown-action"]);
  expect(projectWith(lines, { ignore: ["unherd-event"] }).genTypes("audit").stderr).toMatch(
    /gen-types.json:1:\d+ .* Did you mean "unheard-event"/,
  );
});

test("a baseline survives moved lines and reformatting, and fails only on new findings", () => {
  const project = projectWith(['ctx.call("a.gte");', 'ctx.call("a.get", {});'], { baseline: "known.json" });
  expect(project.genTypes("audit")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--update-baseline"),
  });
  expect(project.genTypes("audit", "--update-baseline").status).toBe(0);
  expect(JSON.parse(project.read("known.json"))).toEqual(
    JSON.parse(readFileSync(join(repository, "test/formats/baseline-1.json"), "utf8")),
  );
  project.write({
    "services/a.service.js": service("", "ctx.call(\n'a.get',\n{ },\n);", "ctx.call('a.gte')"),
  });
  expect(project.genTypes("audit", "--strict").status).toBe(0);
  project.write({ "services/a.service.js": service('ctx.call("a.gte");', 'ctx.call("a.gte");') });
  expect(project.genTypes("audit")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("1 that no longer occur"),
  });
  expect(codesOf(project)).toEqual(["3 unknown-action"]);
  expect(project.genTypes("audit", "--baseline", "package.json", "--update-baseline").stderr).toContain(
    "foreign-output",
  );
});

test("the formats for CI are on standard output, and keep a user's text as text", () => {
  const project = createProject({
    "services/a, b.service.js": service('ctx.call("a.x\\n::error::[y](z){0}%");'),
  });
  const github = project.genTypes("audit", "services", "--format", "github");
  expect(github.status).toBe(1);
  expect(github.stdout).toMatch(
    /^::error file=services\/a%2C b.service.js,line=2,col=10,endColumn=\d+,title=unknown-action::.*x%0A::error::.*%25.*\n$/,
  );

  const log = JSON.parse(project.genTypes("audit", "services", "--format", "sarif").stdout);
  const { $schema, id, ...schema } = JSON.parse(
    readFileSync(
      join(repository, "node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"),
      "utf8",
    ),
  );
  // It is written for draft 4, and uses nothing that draft 7 reads otherwise.
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  expect(validate(log) || validate.errors).toBe(true);
  const [{ message, locations }] = log.runs[0].results;
  expect(message.text).toContain("\\[y\\](z){{0}}");
  expect(locations[0].physicalLocation.artifactLocation.uri).toBe("services/a%2C%20b.service.js");
  expect(project.genTypes("audit", "services", "--format", "sarf").stderr).toContain('Did you mean "sarif"?');
});
