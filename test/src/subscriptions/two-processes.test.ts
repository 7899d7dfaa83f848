import { fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { freePorts, natsUrl } from "../../support/processes";
import { createProject, moleculerVersions } from "../../support/project";

const ids = ["here", "there"];

async function overTcp() {
  const ports = await freePorts(ids.length);
  const urls = ids.map((id, index) => `127.0.0.1:${ports[index]}/${id}`);
  const options = { udpDiscovery: false, gossipPeriod: 0.05, urls };
  return ports.map((port) => ({ transporter: { type: "TCP", options: { ...options, port } } }));
}

const overNats = (disableBalancer) => () =>
  Array(ids.length).fill({ transporter: natsUrl, namespace: randomUUID(), disableBalancer });

const transports = [
  { transport: "TCP", configure: overTcp },
  { transport: "NATS", configure: overNats(false), isSkipped: !natsUrl },
  { transport: "NATS with its own balancer", configure: overNats(true), isSkipped: !natsUrl, isRandom: true },
];

/** Returns a function that runs another in the node, which therefore cannot use this file's variables. */
function startNode(cwd, options) {
  const execArgv = ["--require", join(__dirname, "../../support/loopback.cjs")];
  const child = fork(join(__dirname, "node.cjs"), [JSON.stringify(options)], { cwd, execArgv });
  const run = async (action, argument = undefined) => {
    child.send({ source: String(action), argument });
    return (await once(child, "message"))[0].result;
  };
  return Object.assign(run, { stop: () => child.kill() });
}

const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 20 });

describe.each(Object.keys(moleculerVersions))("on Moleculer %s", (moleculer) => {
  for (const { transport, configure, isSkipped, isRandom } of transports) {
    describe.skipIf(isSkipped)(`over ${transport}`, () => {
      let here, there;
      beforeAll(async () => {
        const { root } = createProject({}, { moleculer });
        const options = await configure();
        [here, there] = ids.map((nodeID, index) => startNode(root, { ...options[index], nodeID }));
        await synced();
        if (!isRandom) return;
        // A second after a service starts, Moleculer itself leaves and rejoins all queues, which may lose a packet.
        const rejoined = ({ broker }) =>
          broker.Promise.delay(1500).then(() => broker.transit.tx.client.flush());
        await Promise.all([here(rejoined), there(rejoined)]);
      });
      afterAll(() => [here, there].map((node) => node?.stop()));

      /** Waits until `here` has the latest that `there` has announced. */
      async function synced() {
        await vi.waitFor(async () => {
          const offer = await there(({ broker }) => broker.registry.services.list({ onlyLocal: true }));
          const view = await here(({ broker }) => broker.registry.services.list({}));
          const names = (rows) => rows.flatMap((row) => (row.nodeID === "there" ? row.fullName : [])).sort();
          expect(names(view)).toEqual(names(offer));
        }, 30_000);
      }

      /** Sends numbered events from `here`, and returns what each node's handlers heard and what reached `there`. */
      async function send(event, { count = 1, method = "emit" } = {}) {
        await synced();
        await here(
          async ({ broker }, { event, count, method }) => {
            for (let index = 0; index < count; index++) await broker[method](event, index);
            // Packets keep their order, so the answers show that every event has arrived.
            for (const nodeID of ["there", "there"]) await broker.call("mail.ping", {}, { nodeID });
          },
          { event, count, method },
        );
        const take = ({ heard, packets }) => ({ heard: heard.splice(0), packets: packets.splice(0) });
        const [near, far] = [await here(take), await there(take)];
        return { here: near.heard, there: far.heard, packets: far.packets };
      }

      const subscribe = (node, event) =>
        node(({ mail, note }, name) => mail.subscribe(name, note("dynamic")), event);
      const unsubscribe = (node, event) => node(({ mail }, name) => mail.unsubscribe(name), event);
      const numbered = (label, count) =>
        Array.from({ length: count }, (_, index) => `${label} ${index}`).sort();

      test("the other node starts and stops sending", async () => {
        expect(await send("user.created")).toEqual({ here: [], there: [], packets: [] });
        await subscribe(there, "user.*");
        expect(await send("user.created")).toEqual({
          here: [],
          there: ["dynamic 0"],
          packets: ["user.created"],
        });
        expect((await send("order.created")).packets).toEqual([]);
        await unsubscribe(there, "user.*");
        expect((await send("user.created")).packets).toEqual([]);
        expect((await send("user.created", { method: "broadcast" })).packets).toEqual([]);
      });

      test.runIf(isRandom)("a change leaves the node's other queues as they are", async () => {
        const queues = ({ broker }) => broker.transit.tx.subscriptions.map((each) => each.getID());
        const before = await there(queues);
        await subscribe(there, "deep.**");
        await subscribe(there, "another");
        expect((await send("deep.a.b")).there).toEqual(["dynamic 0"]);
        expect(await there(queues)).toEqual([...before, expect.any(Number), expect.any(Number)]);
        for (const event of ["deep.**", "another"]) await unsubscribe(there, event);
        expect(await there(queues)).toEqual(before);
      });

      test.each(["created", "started"])("a subscription made in %s is announced", async (hook) => {
        const wanted = [`${hook} 0`];
        expect(await send(`from.${hook}`, { method: "broadcast" })).toMatchObject({
          here: wanted,
          there: wanted,
        });
      });

      test("emit is balanced within the group, and goes to the rest when one leaves", async () => {
        for (const node of [here, there]) await subscribe(node, "job");
        const both = await send("job", { count: 40 });
        expect([...both.here, ...both.there].sort()).toEqual(numbered("dynamic", 40));
        expect(Math.min(both.here.length, both.there.length)).toBeGreaterThanOrEqual(isRandom ? 1 : 20);
        await unsubscribe(there, "job");
        const one = await send("job", { count: 40 });
        expect([one.here.sort(), one.packets]).toEqual([numbered("dynamic", 40), []]);
        await unsubscribe(here, "job");
      });

      test.each(["order.paid", "order.*"])(
        "a static listener runs once for each emit beside %s",
        async (event) => {
          for (const node of event === "order.paid" ? [here, there] : [there]) await subscribe(node, event);
          const during = await send("order.paid", { count: 10 });
          expect([...during.here, ...during.there].sort()).toEqual([
            ...numbered("dynamic", 10),
            ...numbered("static", 10),
          ]);
          for (const node of [here, there]) await unsubscribe(node, event);
          const after = await send("order.paid", { count: 10 });
          expect([...after.here, ...after.there].sort()).toEqual(numbered("static", 10));
        },
      );

      test("another service of the node still hears an event that this one has left", async () => {
        await subscribe(there, "shared");
        expect((await send("shared")).there.sort()).toEqual(["dynamic 0", "neighbour 0"]);
        await unsubscribe(there, "shared");
        expect((await send("shared")).there).toEqual(["neighbour 0"]);
      });

      test("1,000 cycles leave nothing behind, and lose no call meanwhile", async () => {
        const holdings = ({ broker: { registry, transit } }) => ({
          services: registry.services.services.map(({ fullName, events }) => [fullName, Object.keys(events)]),
          endpoints: registry.events.events.flatMap((list) =>
            list.endpoints.map(({ id }) => [list.name, id]),
          ),
          ...(registry.broker.nodeID === "there" && {
            lists: registry.events.events.length,
            entries: registry.nodes.localNode.services.length,
            offered: registry.getLocalNodeInfo().services.length,
            queues: new Set(transit.tx.subscriptions?.map((each) => each.getSubject())).size,
          }),
        });
        await synced();
        const before = [await here(holdings), await there(holdings)];
        const cycles = there(async ({ mail, note }) => {
          for (let cycle = 0; cycle < 1000; cycle++) {
            const id = mail.subscribe(`cycle.${cycle}`, note("cycle"));
            await new Promise(setImmediate);
            mail.unsubscribe(`cycle.${cycle}`, id);
            await new Promise(setImmediate);
          }
        });
        const lost = here(async ({ broker }) => {
          for (let call = 0; call < 200; call++) {
            const failure = await broker
              .call("neighbour.ping", {}, { timeout: 20_000 })
              .then(() => null, String);
            if (failure) return failure;
          }
          return "none";
        });
        expect((await Promise.all([cycles, lost]))[1]).toBe("none");
        await eventually(async () => [await here(holdings), await there(holdings)]).toEqual(before);
      });

      test.runIf(isRandom)("a new service that a subscription announces early has its queues", async () => {
        const queues = await there(async ({ broker, note, Subscriptions }) => {
          const early = broker.createService({
            name: "early",
            mixins: [Subscriptions],
            actions: { ping() {} },
          });
          early.subscribe("early.news", note("early"));
          await new Promise(setImmediate);
          return broker.transit.tx.subscriptions.map((each) => each.queue);
        });
        expect(queues).toEqual(expect.arrayContaining(["early", "early.ping"]));
      });

      test("a destroyed service is sent nothing more", async () => {
        await there(async ({ broker, note, Subscriptions }) => {
          broker.createService({ name: "brief", mixins: [Subscriptions] }).subscribe("news", note("brief"));
          await broker.Promise.delay(1500);
          await broker.transit.tx.client?.flush();
        });
        expect((await send("news")).there).toEqual(["brief 0"]);
        await there(({ broker }) => broker.destroyService("brief"));
        expect((await send("news")).packets).toEqual([]);
      });
    });
  }
});
