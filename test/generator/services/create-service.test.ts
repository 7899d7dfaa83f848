import { expect, test } from "vitest";
import { generateProject } from "../../support/generate";

const main = `const broker = new (require("moleculer").ServiceBroker)({ logger: false, internalServices: false });
  const greeter = { name: "greeter", actions: { hello: () => "hi" } };
  const service = broker.createService(greeter, { name: "welcome", version: 2, actions: { bye: () => 1 } });
  console.log(Object.keys(service._serviceSpecification.actions).sort().join());`;

test.each([
  ["0.14", "v2.welcome.bye,v2.welcome.hello"],
  ["0.15", "greeter.hello"],
])("createService's second argument counts as it does on Moleculer %s", (moleculer, names) => {
  const { model, project } = generateProject({ "services/main.js": main }, { environment: { moleculer } });
  expect(project.node(["services/main.js"]).stdout.trim()).toBe(names);
  expect(model.services.flatMap(({ actions }) => actions.map(({ name }) => name)).join()).toBe(names);
});
