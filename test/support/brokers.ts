import { createRequire } from "node:module";
import { afterEach } from "vitest";
import { createProject } from "./project";

const running = [];
afterEach(() => Promise.all(running.splice(0).map((broker) => broker.stop())));

/** The built package beside one Moleculer and one Zod, loaded as a user's project would load them. */
function setup(moleculer, zod) {
  const load = createRequire(createProject({}, { moleculer, zod }).path("index.js"));
  const { ServiceBroker, Service, Errors } = load("moleculer");
  const { ZodParams, ZodValidator } = load("moleculer-contracts/zod");

  async function start(services, options = {}) {
    const broker = new ServiceBroker({
      logger: false,
      registry: { stopDelay: 0 },
      validator: new ZodValidator(),
      ...options,
    });
    for (const service of [services].flat()) broker.createService(service);
    running.push(broker);
    await broker.start();
    return broker;
  }

  /** Starts `test.echo` with the given params, and returns a function that calls it. */
  async function serve(params, options = {}) {
    const broker = await start({ name: "test", actions: { echo: { params, handler: echo } } }, options);
    return (value) => broker.call("test.echo", value);
  }

  /** A broker on another node, connected in memory. */
  async function startRemote(services) {
    const [server, client] = await Promise.all([
      start(services, { nodeID: "server", transporter: "Fake" }),
      start([], { nodeID: "client", transporter: "Fake" }),
    ]);
    await client.waitForServices("test", 10_000, 10);
    return { server, client };
  }

  const tools = { Service, Errors, ZodParams, ZodValidator, start, serve, startRemote };
  return { moleculer, zod, load, z: load("zod").z, ...load("moleculer-contracts"), ...tools };
}

export const setups = ["0.14", "0.15"].flatMap((moleculer) => [3, 4].map((zod) => setup(moleculer, zod)));

export const echo = (ctx) => ctx.params;

/** The failures of a call that must be refused as invalid, each as "field: type". */
export async function failures(call) {
  const error = await call.then(
    (result) => new Error(`Accepted, with ${JSON.stringify(result)}`),
    (reason) => reason,
  );
  if (error.name !== "ValidationError" || error.code !== 422 || error.type !== "VALIDATION_ERROR")
    throw error;
  return error.data.map(({ field, type }) => `${field}: ${type}`);
}
