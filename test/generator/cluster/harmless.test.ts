import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { ServiceBroker } from "moleculer";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { natsUrl, redisUrl, startProcess } from "../../support/processes";
import { createProject, repository } from "../../support/project";

/** Every way that we know for a middleware to host a listener. */
const config = (options) => `const { Service } = require("moleculer");
  const stats = () => ({ name: "stats", events: { "order.paid"(ctx) {} }, started() { throw new Error("It was started"); } });
  const wire = { transitPublish: (next) => next };
  module.exports = { ...${JSON.stringify(options)}, middlewares: [
    (broker) => { broker.createService(stats()); return {}; },
    { ...wire, created: (broker) => broker.createService(stats()) },
    { ...wire, created: (broker) => new Service(broker, stats()) },
    { ...wire, created: (broker) => broker.localBus.on("$broker.started", () => broker.createService(stats())) },
    { ...wire, created: (broker) => broker.middlewares.add({ started() { throw new Error("A consumer was started"); } }) },
  ] };`;

describe.each([
  ["NATS", natsUrl],
  ["Redis", redisUrl],
])("over %s", (_name, transporter) => {
  test.runIf(transporter).each(["0.14", "0.15"])(
    "an observer on Moleculer %s takes no event, whatever the config does",
    async (moleculer) => {
      const options = { transporter, namespace: randomUUID() };
      const [listener, emitter] = ["listener", "emitter"].map(
        (nodeID) =>
          new ServiceBroker({
            ...options,
            nodeID,
            logger: false,
            transit: { disableVersionCheck: true },
            registry: { stopDelay: 0 },
          }),
      );
      onTestFinished(() => Promise.all([listener.stop(), emitter.stop()]).then());
      let [sent, heard] = [0, 0];
      listener.createService({
        name: "stats",
        actions: { get: () => 1 },
        events: { "order.paid": () => void heard++ },
      });
      await Promise.all([listener.start(), emitter.start()]);
      await emitter.waitForServices("stats", 20_000, 20);
      const hosts = new Set();
      emitter.localBus.on("$node.connected", ({ node }) => hosts.add(node));

      const project = createProject({ "moleculer.config.js": config(options) }, { moleculer });
      const args = [
        join(repository, "dist/generator/cli/bin.js"),
        "--config",
        "moleculer.config.js",
        "-o",
        "out.gen.ts",
      ];
      let outcome;
      startProcess(project.root, args, { NODE_PATH: join(repository, "node_modules") }).ended.then(
        (ended) => {
          outcome = ended;
        },
      );
      for (; !outcome && sent < 10_000; sent++)
        await Promise.all([emitter.emit("order.paid"), setTimeout(5)]);

      expect(outcome).toMatchObject({ status: 0, stderr: "" });
      expect(project.read("out.gen.ts")).toContain("stats: {");
      expect([...hosts].flatMap((node) => node.services)).toEqual([]);
      await vi.waitFor(() => expect(heard).toBe(sent), 20_000);
    },
  );
});
