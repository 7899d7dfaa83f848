import fc from "fast-check";
import { expect, test } from "vitest";
import { analyze } from "../../../dist/generator/generate";
import { resolveOptions } from "../../../dist/generator/load/generate-options";
import { createProject } from "../../support/project";

const maybe = (...values) => fc.constantFrom(undefined, ...values);
const entries = (object) =>
  Object.entries(object).flatMap(([key, value]) =>
    value === undefined ? [] : `${JSON.stringify(key)}: ${value}`,
  );
const written = (record) => fc.record(record).map((object) => `{ ${entries(object)} }`);

const action = maybe(
  "false",
  "() => 1",
  "{ handler() {} }",
  '{ name: "x.y", handler() {} }',
  '{ visibility: "private", handler() {} }',
  '{ name: "z" }',
  '{ visibility: "public" }',
);
const event = maybe("() => {}", '{ name: "renamed", handler() {} }');
const { schema } = fc.letrec((tie) => ({
  schema: written({
    name: maybe('"one"', '"two"'),
    version: maybe("0", "2", '"2"', '"beta"', "null"),
    settings: fc.option(
      written({
        $noVersionPrefix: maybe("true", "false"),
        $noServiceNamePrefix: maybe(undefined, "true", "false"),
      }),
      { nil: undefined },
    ),
    actions: written({ a: action, b: action, "c.d": action }),
    events: written({ e: event, f: event }),
    mixins: fc.oneof(
      { maxDepth: 3 },
      fc.constant(undefined),
      fc.array(tie("schema"), { maxLength: 3 }).map((all) => `[${all}]`),
    ),
  }),
}));

const askBroker = `
  const { ServiceBroker } = require("moleculer");
  console.error = () => {};
  const registered = Object.values(require("./services/all.js")).map((schema) => {
    try {
      const { fullName, actions, events } = new ServiceBroker({ logger: false, internalServices: false, internalMiddlewares: false }).createService(schema)._serviceSpecification;
      return { fullName, actions: Object.keys(actions).sort(), events: Object.keys(events).sort(), hidden: Object.keys(actions).filter((name) => actions[name].visibility === "private").sort() };
    } catch {
      return null;
    }
  });
  require("node:fs").writeFileSync("answer.json", JSON.stringify(registered));`;

test.each(["0.14", "0.15"])(
  "random trees of mixins give the names that Moleculer %s registers",
  (moleculer) => {
    const trees = fc.sample(schema, { seed: 646, numRuns: 400 });
    const project = createProject(
      {
        "services/all.js": trees.map((tree, index) => `exports.s${index} = ${tree};`).join("\n"),
        "ask.js": askBroker,
      },
      { moleculer },
    );
    project.node(["ask.js"]);
    const registered = JSON.parse(project.read("answer.json"));
    // The model unites services of one name, so each is compared before that step.
    const read = analyze(resolveOptions({ inputs: ["services"], cwd: project.root }), ({ services }) =>
      services.map(({ node, fullName, actions, listeners }) => {
        const byName = new Map(actions.map((each) => [each.name, each]));
        return [
          node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line,
          {
            fullName,
            actions: [...byName.keys()].sort(),
            events: [...new Set(listeners.map(({ name }) => name))].sort(),
            hidden: [...byName.values()]
              .filter(({ visibility }) => visibility === "private")
              .map(({ name }) => name)
              .sort(),
          },
        ];
      }),
    );
    const byLine = new Map(read);
    expect(registered.filter(Boolean).length).toBeGreaterThan(80);
    for (const [index, wanted] of registered.entries())
      if (wanted) expect(byLine.get(index), trees[index]).toEqual(wanted);
  },
);
