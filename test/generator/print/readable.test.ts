import { expect, test } from "vitest";
import { generateProject } from "../../support/generate";
import { createProject } from "../../support/project";

const fields = Array.from({ length: 30 }, (_, index) => `field${index}`);
const stored = (name) => `module.exports = {
  name: "${name}", mixins: [require("moleculer-db")], actions: { wash: { params: { hot: "boolean|convert" }, handler() {} } }, settings: { fields: ${JSON.stringify([name, ...fields])} },
};`;

test("repeated parts are named once, idle services are left out, and lines are short", () => {
  const { text, project } = generateProject(
    {
      "services/cats.js": stored("cats"),
      "services/dogs.js": stored("dogs"),
      "services/idle.service.js": 'module.exports = { name: "idle", started() {} };',
      "use.ts": `import { ServiceBroker } from "moleculer-contracts";
        new ServiceBroker().waitForServices(["idle", "cats"]);`,
    },
    { environment: { packages: ["moleculer-db"] } },
  );
  expect(text.match(/pageSize\?:/g)).toHaveLength(1);
  expect(text.match(/"off"/g)).toHaveLength(1);
  expect(text).not.toMatch(/^ +idle:/m);
  expect(text.split("\n").filter((line) => line.length > 110)).toEqual([]);
  expect(text).toMatch(/"field\d+" \| "field\d+"/);
  expect(project.compile()).toBe("");
});

test("a wrapped handler lends the contract its comment and its link", () => {
  const { text } = generateProject({
    "handlers.ts": "/** Counts the sheep. */\nexport const count = (_ctx: unknown) => 1;",
    "services/a.ts": `import { count } from "../handlers";
      const logged = (fn: Function) => (ctx: unknown) => fn(ctx);
      export default { name: "a", actions: { count: logged(count) } };`,
  });
  expect(text).toMatch(/Counts the sheep\.[\s*]+@see \.\/handlers\.ts/);
});

test("the summary tells no params from untyped, and --verbose gives each cause", () => {
  const project = createProject({
    "services/a.ts": `export default { name: "a", actions: {
      ping: () => "pong",
      parse: (ctx: any) => JSON.parse(ctx.params.text),
    } };`,
  });
  const { stdout, stderr } = project.genTypes("services", "--verbose");
  expect(stdout + stderr).toMatch(/a\.ts:3.*a\.parse.*JSON\.parse/);
  expect(stdout + stderr).not.toContain("a.ping");
  expect(JSON.parse(project.genTypes("services", "--json").stdout).summary).toMatchObject({
    withoutParams: 1,
    untypedResults: 1,
  });
});
