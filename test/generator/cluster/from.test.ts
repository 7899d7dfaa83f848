import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { connect, JSONCodec } from "nats";
import { afterAll, describe, expect, test } from "vitest";
import { foreignNodes } from "../../support/foreign-nodes";
import { freePorts, natsUrl, startProcess } from "../../support/processes";
import { createProject, repository } from "../../support/project";

const running = [];
afterAll(() => Promise.all(running.map((node) => node.stop())));

const genTypes = (project, ...args) =>
  startProcess(project.root, [join(repository, "dist/generator/cli/bin.js"), ...args]).ended;

/** Runs a broker in the project. `setUp` is code that may use `broker`; `options` is code for more of its options. */
async function startNode(project, { nodeID, transporter, namespace }, setUp, options = "") {
  project.write({
    [`${nodeID}.cjs`]: `const { ServiceBroker, Middlewares } = require("moleculer");
      const { z } = require("zod");
      const handler = () => console.log("an action was called");
      const broker = new ServiceBroker({ ...${JSON.stringify({ nodeID, transporter, namespace })}, logger: false, ${options} });
      broker.localBus.on("$node.disconnected", ({ node }) => console.log(node.id, "left"));
      ${setUp};
      broker.start().then(() => console.log("ready"));`,
  });
  // moleculer-zod-validator needs fastest-validator, which a test project does not link.
  const node = startProcess(project.root, [`${nodeID}.cjs`], { NODE_PATH: join(repository, "node_modules") });
  running.push(node);
  await node.printed("ready");
  return node;
}

/** Nodes on the TCP transporter, with the URL that lists them. */
async function tcpCluster(...ids) {
  const ports = await freePorts(ids.length);
  const nodes = ids.map((nodeID, index) => ({
    nodeID,
    transporter: { type: "TCP", options: { udpDiscovery: false, port: ports[index] } },
  }));
  const url = ids.map((id, index) => `tcp://127.0.0.1:${ports[index]}/${id}`).join(",");
  return { nodes, url, args: ["--from", url] };
}

async function natsCluster(...ids) {
  const namespace = randomUUID();
  return {
    nodes: ids.map((nodeID) => ({ nodeID, transporter: natsUrl, namespace })),
    namespace,
    args: ["--from", natsUrl, "--namespace", namespace],
  };
}

const users = `broker.createService({
  name: "users",
  version: 2,
  settings: { dbPassword: "hunter2" },
  actions: {
    get: { description: "Looks a user up.", params: { id: "number", fields: "string[]|optional" }, handler },
    purge: { visibility: "protected", handler },
    ...Object.fromEntries(["ban"].map((name) => [name, handler])),
  },
  events: { "user.seen": { params: { id: "number" }, handler(ctx) {} } },
})`;

const withOurValidator = [
  `const { ZodParams } = require("moleculer-contracts/zod");
  const node = z.object({ label: z.string(), get children() { return z.array(node); } });
  broker.createService({ name: "trees", actions: { save: { params: new ZodParams({ root: node, depth: z.number().default(1) }).schema, handler } } })`,
  `validator: new (require("moleculer-contracts/zod").ZodValidator)()`,
];

const checks = (
  body,
) => `import type { ActionParams, ActionResult, Context, EventPayload } from "moleculer-contracts";
  type Same<Left, Right> = (<T>() => T extends Left ? 1 : 2) extends <T>() => T extends Right ? 1 : 2 ? true : false;
  declare const ctx: Context;
  declare function holds<Claim extends true>(): void;
  ${body}`;

const foreignChecks = checks(`ctx.call("ml.predict", { any: 1 });
  ctx.call("v2.geo.locate");
  ctx.call("clock.now");
  ctx.call("v1.ledger.post", {});
  ctx.emit("cache.clean.users");
  ctx.emit("ledger.posted", { id: 1 });
  // @ts-expect-error
  ctx.call("geo.locate");`);

const inNats = natsUrl ? [["NATS", "0.14", natsCluster]] : [];

test.each([["TCP", "0.14", tcpCluster], ["TCP", "0.15", tcpCluster], ...inNats])(
  "reads a cluster over %s on Moleculer %s",
  async (_, moleculer, cluster) => {
    const project = createProject(
      {
        "main.ts":
          checks(`holds<Same<ActionParams<"v2.users.get">, { id: number; fields?: string[] | null | undefined }>>();
        holds<Same<ActionResult<"v2.users.get">, unknown>>();
        holds<Same<EventPayload<"user.seen">, { id: number }>>();
        ctx.call("v2.users.ban");
        ctx.call("trees.save", { root: { label: "a", children: [{ label: "b", children: [] }] } });
        // @ts-expect-error
        ctx.call("trees.save", { root: { label: "a", children: [{ label: 2, children: [] }] } });
        // @ts-expect-error
        ctx.call("v2.users.purge");`),
      },
      { moleculer },
    );
    const { nodes, args } = await cluster("one", "two");
    const [one] = await Promise.all([
      startNode(project, nodes[0], users),
      startNode(project, nodes[1], ...withOurValidator),
    ]);

    expect(await genTypes(project, ...args, "--strict")).toMatchObject({ status: 0 });
    expect(project.compile()).toBe("");
    expect(project.read("contracts.gen.ts")).toContain("/** Looks a user up. */");
    expect(project.read("contracts.gen.ts")).not.toMatch(/hunter2|127\.0\.0\.1|gen-types-/);
    expect(await genTypes(project, ...args, "--check")).toMatchObject({ status: 0 });
    expect(one.output.stdout).not.toContain("an action was called");
    if (cluster === natsCluster) await one.printed(" left");
  },
);

test("reads nodes that announce as those in Python, Go and Java do", async () => {
  const project = createProject({ "main.ts": foreignChecks });
  const { nodes, args } = await tcpCluster(...Object.keys(foreignNodes));
  const announce = ({ nodeID }) =>
    `broker.registry.getLocalNodeInfo = () => ({ ...${JSON.stringify(foreignNodes[nodeID])}, seq: 1 })`;
  await Promise.all(nodes.map((node) => startNode(project, node, announce(node))));
  expect(await genTypes(project, ...args, "--strict")).toMatchObject({ status: 0 });
  expect(project.compile()).toBe("");
});

test.runIf(natsUrl)("reads their very packets over NATS, beside one that is malformed", async () => {
  const project = createProject({ "main.ts": foreignChecks });
  const { namespace, args } = await natsCluster();
  const client = await connect({ servers: new URL(natsUrl).host });
  running.push({ stop: () => client.close() });
  const codec = JSONCodec();
  client.subscribe(`MOL-${namespace}.DISCOVER`, {
    callback(_, { data }) {
      for (const [sender, info] of Object.entries({
        ...foreignNodes,
        odd: { services: [null, {}] },
        odder: { services: 7 },
      })) {
        client.publish(
          `MOL-${namespace}.INFO.${codec.decode(data).sender}`,
          codec.encode({ ...info, ver: "4", sender }),
        );
      }
    },
  });
  await client.flush();
  expect(await genTypes(project, ...args)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/cluster-malformed: Node "odd"/),
  });
  expect(project.compile()).toBe("");
});

test.each([3, 4])("leaves params untyped where a node publishes the internals of Zod %s", async (zod) => {
  const project = createProject(
    { "main.ts": checks(`holds<Same<ActionParams<"old.get">, object>>();`) },
    { zod },
  );
  const { nodes, args } = await tcpCluster("one");
  const service = `const { ZodParams } = require("moleculer-zod-validator");
    broker.createService({ name: "old", actions: { get: { params: new ZodParams({ id: z.string() }).schema, handler } } })`;
  await startNode(
    project,
    nodes[0],
    service,
    `validator: new (require("moleculer-zod-validator").ZodValidator)()`,
  );
  expect(await genTypes(project, ...args)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/cluster-schema: .*"old\.get".*Zod's internals/),
  });
  expect(project.compile()).toBe("");
});

test("takes the transporter and wire middlewares from a config, and nothing that acts", async () => {
  const { nodes, url } = await tcpCluster("one");
  const options = `transporter: { type: "TCP", options: { udpDiscovery: false, urls: ${JSON.stringify(url)}, port: ${nodes[0].transporter.options.port} } },
    nodeID: "one",
    middlewares: [Middlewares.Transmit.Encryption("${"k".repeat(32)}", "aes-256-cbc", "${"v".repeat(16)}"), { started: act }],
    created: act,
    started: act`;
  const act = `const act = () => writeFileSync("acted", "");`;
  const project = createProject({
    "act.ts": `import { writeFileSync } from "node:fs"; export ${act}`,
    "moleculer.config.ts": `import { BrokerOptions, Middlewares } from "moleculer"; import { act } from "./act.js";
      const config: BrokerOptions = { ${options} }; export default config;`,
    "moleculer.config.mjs": `import Moleculer from "moleculer"; import { writeFileSync } from "node:fs"; ${act}
      const { Middlewares } = Moleculer; export default async () => ({ ${options} });`,
  });
  await startNode(
    project,
    nodes[0],
    users,
    `middlewares: [Middlewares.Transmit.Encryption("${"k".repeat(32)}", "aes-256-cbc", "${"v".repeat(16)}")]`,
  );
  for (const kind of ["ts", "mjs"]) {
    expect(
      await genTypes(project, "--config", `moleculer.config.${kind}`, "-o", `${kind}.gen.ts`),
    ).toMatchObject({ status: 0 });
    expect(project.read(`${kind}.gen.ts`)).toContain('"v2.users"');
  }
  expect(existsSync(project.path("acted"))).toBe(false);
});

test("given folders too, sources win and drift is reported", async () => {
  const project = createProject({
    "src/services/users.service.ts": `export default { name: "users", version: 2, actions: {
      get: { params: { id: "string", fields: "string[]|optional" }, handler: () => 1 },
      purge: { visibility: "protected", handler() {} },
    } };`,
    "src/main.ts": checks(`holds<Same<ActionParams<"v2.users.get">["id"], string>>();
      holds<Same<ActionResult<"v2.users.get">, number>>();
      ctx.call("v2.users.ban");`),
  });
  const { nodes, url } = await tcpCluster("one", "down");
  await startNode(project, nodes[0], users);
  const { status, stderr } = await genTypes(project, "src/services", "--from", url, "--strict");
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /users\.service\.ts:2:\d+ - warning cluster-drift: .*`id` is string in the sources and number in the cluster/,
  );
  expect(stderr).toMatch(/cluster-drift: The cluster offers "v2\.users\.ban"/);
  expect(stderr).toMatch(/cluster-incomplete: Node "down" did not answer/);
  expect(stderr.match(/warning cluster-/g)).toHaveLength(3);
  expect(project.compile()).toBe("");
});

describe("a cluster that cannot be read", () => {
  async function expectFailure(args, message, files = {}) {
    const old = "// Generated by gen-types (moleculer-contracts), format 1.\n";
    const project = createProject({ "contracts.gen.ts": old, ...files });
    const { status, stdout, stderr } = await genTypes(project, "--timeout", "2", ...args);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
    expect(stdout + stderr).not.toContain("hunter2");
    expect(project.read("contracts.gen.ts")).toBe(old);
  }

  async function startServer(onConnection) {
    const server = createServer((socket) => onConnection(socket.on("error", () => {}))).listen(
      0,
      "127.0.0.1",
    );
    await once(server, "listening");
    running.push({ stop: () => server.close() });
    return `nats://ann:hunter2@127.0.0.1:${server.address().port}`;
  }

  test("nothing listens", async () => {
    const [port] = await freePorts(1);
    await expectFailure(
      ["--from", `nats://ann:hunter2@127.0.0.1:${port}`],
      /cluster-unreachable: .*nats:\/\/\*\*\*@127.*CONNECTION_REFUSED/,
    );
    await expectFailure(
      ["--from", `tcp://127.0.0.1:${port}/one`],
      /cluster-unreachable: .*no node answered in 2 s/,
    );
  });

  test("the server says nothing", async () => {
    await expectFailure(
      ["--from", await startServer(() => {})],
      /cluster-unreachable: .*no connection in 2 s/,
    );
  });

  test("the server quotes the password that it refuses", async () => {
    const url = await startServer((socket) => {
      socket.write('INFO {"version":"2.9.10","auth_required":true,"max_payload":1024}\r\n');
      socket.once("data", () => socket.end("-ERR 'Authorization Violation: bad password hunter2'\r\n"));
    });
    await expectFailure(["--from", url], /bad password \*\*\*/);
  });

  test("its nodes have no services", async () => {
    const { nodes, args } = await tcpCluster("one");
    await startNode(createProject({}), nodes[0], "");
    await expectFailure([...args, "--timeout", "4"], /cluster-empty: .*offer no service/);
  });

  test.runIf(natsUrl)("the namespace is wrong", async () => {
    await expectFailure((await natsCluster()).args, /cluster-empty: .*--namespace/);
  });

  test.each([
    [["--from", "nuts://ann:hunter2@127.0.0.1"], /no transporter for nuts:\/\/\*\*\*@/],
    [["--from", "tcp://127.0.0.1:1"], /tcp:\/\/host:port\/nodeID/],
    [["--from", "mqtt://:hunter2@127.0.0.1:1"], /'mqtt' package is missing/],
    [["--config", "none.js"], /none\.js: there is no such file/],
    [["--config", "broken.json"], /not valid JSON/],
    [["--config", "local.json"], /sets no transporter/],
    [["--from", "Fake", "--timeout", "soon"], /--timeout/],
    [["--from", "Fake", "--watch"], /--watch/],
    [["--namespace", "a", "."], /--from/],
    [["nats://ann:hunter2@127.0.0.1:1"], /--from/],
  ])("%j", (args, message) =>
    expectFailure(args, message, { "broken.json": '{ "pass": hunter2 }', "local.json": {} }),
  );
});
