import { expect, test } from "vitest";
import { generate } from "../../../dist/generator";
import { generateProject, serviceReturning } from "../../support/generate";
import { createProject } from "../../support/project";

const using = (name, mixin) => `module.exports = { name: "${name}", mixins: [require("${mixin}")] };`;
const keysOf = ({ model }) => model.services[0].actions.map(({ name }) => name.split(".").pop());

test("a known mixin of an unknown version has the actions of its code, and a warning", () => {
  const result = generateProject({
    "node_modules/moleculer-web/package.json": { name: "moleculer-web", version: "0.8.5" },
    "node_modules/moleculer-web/index.js": "module.exports = { actions: { rest() {} } };",
    "services/edge.js": using("edge", "moleculer-web"),
  });
  expect(keysOf(result)).toEqual(["rest"]);
  expect(result.warnings).toEqual(["services/edge.js:1 unknown-version"]);
});

test("typings that list a mixin's actions close the service where its code cannot be read", () => {
  const result = generateProject({
    "node_modules/native/package.json": { name: "native" },
    "node_modules/native/index.js": 'module.exports = require("./build/addon.node");',
    "node_modules/native/index.d.ts": "declare const mixin: { actions: { hash(): string } }; export = mixin;",
    "services/a.js": using("a", "native"),
  });
  expect(keysOf(result)).toEqual(["hash"]);
  expect(result.model.services[0].open).toBeFalsy();
});

test("a package's code is read, and never run", () => {
  const { project, model } = generateProject({
    "node_modules/noisy/package.json": { name: "noisy" },
    "node_modules/noisy/index.js": `require("fs").writeFileSync(__dirname + "/ran", "");
      module.exports = { actions: { beep() {} } };`,
    "services/a.js": using("a", "noisy"),
  });
  expect(keysOf({ model })).toEqual(["beep"]);
  expect(() => project.read("node_modules/noisy/ran")).toThrow(/ENOENT/);
});

test("a mixin that many services share is warned of once", () => {
  const { warnings } = generateProject({
    "shared.js": 'module.exports = { mixins: [require("absent")] };',
    "services/a.js": using("a", "../shared"),
    "services/b.js": using("b", "../shared"),
  });
  expect(warnings).toEqual(["shared.js:1 unknown-mixin"]);
});

test.each([
  ['{ "closed": [', /not valid JSON/, 1],
  ['{\n  "close": []\n}', /no setting "close". Did you mean "closed"/, 2],
  ['{\n  "closed": "mail"\n}', /takes a list/, 2],
])("the settings %j are refused with their place", (settings, message, line) => {
  const project = createProject({ "gen-types.json": settings, "services/a.ts": serviceReturning("a") });
  expect(() => generate({ inputs: ["services"], cwd: project.root })).toThrow(
    expect.objectContaining({
      diagnostics: [
        expect.objectContaining({
          code: "bad-settings",
          message: expect.stringMatching(message),
          place: expect.objectContaining({ line }),
        }),
      ],
    }),
  );
});

test("the cache notices new settings", () => {
  const project = createProject({ "services/a.js": using("a", "absent") });
  expect(project.genTypes("services", "--strict").status).toBe(1);
  project.write({ "gen-types.json": '\uFEFF{\r\n  // No actions.\r\n  "closed": ["absent"],\r\n}' });
  expect(project.genTypes("services", "--strict")).toMatchObject({ status: 0, stderr: "" });
});
