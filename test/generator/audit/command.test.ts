import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { createProject, repository } from "../../support/project";

const service = (body) => `module.exports = {
\tname: "users",
\tactions: {
\t\tget(ctx) {
\t\t\t${body}
\t\t},
\t},
};`;

const projectWith = (body) =>
  createProject({ "tsconfig.json": null, "services/users.service.js": service(body) });
const broken = projectWith(`ctx.call("users.gte"); ctx.call(ctx.params.name);`);

test("an error goes to standard error with its place, the status is 1, and nothing is written", () => {
  const before = readdirSync(broken.root, { recursive: true });
  expect(broken.genTypes("audit", "services")).toEqual({
    status: 1,
    stderr:
      'services/users.service.js:5:13 - error unknown-action: The service users has no action "gte", so "users.gte" is not found. Did you mean "users.get"?\n',
    stdout:
      "Audited 2 calls and 0 emits in 1 file: 1 error, 0 warnings.\n1 call site could not be judged: 1 with a name built at run time.\n",
  });
  expect(readdirSync(broken.root, { recursive: true })).toEqual(before);
});

test("--json prints the same as data", () => {
  const { status, stdout, stderr } = broken.genTypes("audit", "--json", "services");
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
  const place = { file: "services/users.service.js", line: 5 };
  expect(JSON.parse(stdout)).toEqual({
    summary: { files: 1, calls: 2, emits: 0, errors: 1, warnings: 0, unjudged: 1, untypedParams: 0 },
    diagnostics: [
      { severity: "error", code: "unknown-action", message: expect.any(String), ...place, column: 13 },
    ],
    unjudged: [{ reason: "dynamic-name", ...place, column: 36 }],
  });
});

test("a terminal gets a code frame", () => {
  broken.write({ "terminal.js": "process.stderr.isTTY = true;" });
  const args = ["-r", "./terminal.js", `${repository}/dist/generator/cli/bin.js`, "audit", "services"];
  const { stderr } = broken.node(args, { env: { ...process.env, NO_COLOR: "1" } });
  expect(stderr.split("\n").slice(2, 4)).toEqual([
    '  5 |       ctx.call("users.gte"); ctx.call(ctx.params.name);',
    "    |                ~~~~~~~~~~~",
  ]);
});

test("a warning fails only under --strict", () => {
  const project = projectWith(`ctx.emit("user.seen");`);
  expect(project.genTypes("audit", "services").status).toBe(0);
  expect(project.genTypes("audit", "services", "--strict").status).toBe(1);
});

test("--project supplies the path aliases", () => {
  const project = createProject({
    "config/tsconfig.app.json": {
      compilerOptions: { paths: { "@lib/*": ["../lib/*"] } },
      include: ["../services"],
    },
    "lib/names.ts": `export const get = "users.gte";`,
    "services/users.service.ts": `import { get } from "@lib/names";
      export default { name: "users", actions: { get: (ctx) => ctx.call(get) } };`,
  });
  expect(project.genTypes("audit", "services").status).toBe(0);
  expect(project.genTypes("audit", "services", "-p", "config/tsconfig.app.json").stderr).toContain(
    "error unknown-action",
  );
});

test.each([
  [[], "gen-types audit src/services"],
  [["missing"], "missing does not exist"],
  [["services", "--out", "x.ts"], "Unknown option '--out'"],
])("audit %j cannot run", (args, message) => {
  const { status, stderr } = broken.genTypes("audit", ...args);
  expect(status).toBe(2);
  expect(stderr).toContain(message);
});
