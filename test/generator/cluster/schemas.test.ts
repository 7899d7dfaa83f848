import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { freePorts, startProcess } from "../../support/processes";
import { createProject, repository } from "../../support/project";
import { lightOptions } from "../../support/shop";

test("with --from, the schemas cover the sources and the cluster", async () => {
  const [port] = await freePorts(1);
  const project = createProject({
    "tsconfig.json": { compilerOptions: lightOptions },
    "src/services/clock.service.ts": `export class Time { at = new Date(); } export default { name: "clock", actions: { now: () => new Time() } };`,
    "node.cjs": `
      const { ServiceBroker } = require("moleculer");
      const transporter = { type: "TCP", options: { udpDiscovery: false, port: ${port} } };
      const broker = new ServiceBroker({ nodeID: "one", transporter, logger: false });
      broker.createService({ name: "users", actions: { get: { params: { id: "number" }, handler() {} } } });
      broker.start().then(() => console.log("ready"));`,
  });
  const node = startProcess(project.root, ["node.cjs"]);
  onTestFinished(() => node.stop());
  await node.printed("ready");

  const args = [
    "src/services",
    "--from",
    `tcp://127.0.0.1:${port}/one`,
    "--timeout",
    "60",
    "--schemas",
    "schemas.json",
  ];
  const run = await startProcess(project.root, [join(repository, "dist/generator/cli/bin.js"), ...args])
    .ended;
  expect(run).toMatchObject({ status: 0 });
  const { actions } = JSON.parse(project.read("schemas.json"));
  expect(actions["clock.now"].result.properties).toEqual({ at: { type: "string", format: "date-time" } });
  expect(actions["users.get"].params).toMatchObject({
    properties: { id: { type: "number" } },
    required: ["id"],
  });
});
