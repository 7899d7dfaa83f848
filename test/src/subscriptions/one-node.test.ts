import { describe, expect, test, vi } from "vitest";
import { holdings, settle, versions } from "./support";

describe.each(versions)("on Moleculer $moleculer", ({ Subscriptions, Service, defineService, start, z }) => {
  async function startMail(schema = {}, options = {}) {
    const broker = await start(defineService({ name: "mail", mixins: [Subscriptions], ...schema }), options);
    const heard = [];
    return { broker, mail: broker.services.at(-1), heard, note: (label) => () => heard.push(label) };
  }

  test("a handler gets a context and the service, however its argument is named", async () => {
    const { broker, mail, heard } = await startMail();
    mail.subscribe("user.*", function ({ params, eventName, event, meta, nodeID }) {
      heard.push([this === mail, params, eventName, event.name, event.group, meta, nodeID]);
    });
    await broker.emit("user.created", { id: 1 }, { meta: { by: "ann" } });
    await broker.emit("order.created", { id: 2 });
    expect(heard).toEqual([
      [true, { id: 1 }, "user.created", "user.*", "mail", { by: "ann" }, broker.nodeID],
    ]);
  });

  test("an id replaces its handler, and unsubscribe removes one or all", async () => {
    const { broker, mail, heard, note } = await startMail();
    const first = mail.subscribe("a", note("first"));
    expect(mail.subscribe("a", note("second"))).not.toBe(first);
    expect(mail.subscribe("a", note("old"), "mine")).toBe("mine");
    expect(mail.subscribe("a", note("new"), "mine")).toBe("mine");
    mail.subscribe("b", note("b"), "mine");
    await broker.emit("a");
    expect(heard.splice(0)).toEqual(["first", "second", "new"]);

    expect([mail.unsubscribe("a", first), mail.unsubscribe("a", first)]).toEqual([true, false]);
    await broker.emit("a");
    expect(heard.splice(0)).toEqual(["second", "new"]);

    expect([mail.unsubscribe("a"), mail.unsubscribe("a"), mail.unsubscribe("*")]).toEqual([
      true,
      false,
      false,
    ]);
    await Promise.all([broker.emit("a"), broker.emit("b")]);
    expect(heard).toEqual(["b"]);
  });

  test("a subscription is in the service's group", async () => {
    const { broker, mail, heard } = await startMail({ version: 2 });
    mail.subscribe("a", (ctx) => heard.push(ctx.params));
    await broker.emit("a", "mail", { groups: ["mail"] });
    await broker.emit("a", "other", { groups: ["other"] });
    await broker.broadcast("a", "broadcast", { groups: ["mail"] });
    await broker.broadcastLocal("a", "local");
    expect(heard).toEqual(["mail", "broadcast", "local"]);
  });

  test("subscriptions made while a service starts take effect with its static listeners", async () => {
    const heard = [];
    const early = {
      created() {
        this.subscribe("a", (ctx) => heard.push(`created ${ctx.params}`));
      },
    };
    const { broker } = await startMail({
      mixins: [Subscriptions, early],
      async started() {
        this.subscribe("a", (ctx) => heard.push(`started ${ctx.params}`));
        this.subscribe("$broker.started", () => heard.push("broker"));
        await this.broker.emit("a", "too early");
      },
    });
    await broker.emit("a", "ready");
    expect(heard).toEqual(["broker", "created ready", "started ready"]);
  });

  test("a class that is added to a running broker subscribes in its constructor", async () => {
    const { broker, heard, note } = await startMail();
    broker.createService(
      class extends Service {
        constructor(owner) {
          super(owner);
          this.parseServiceSchema({ name: "late", mixins: [Subscriptions] });
          this.subscribe("a", note("late"));
        }
      },
    );
    await broker.waitForServices("late", 10_000, 5);
    await broker.emit("a");
    expect(heard).toEqual(["late"]);
  });

  test("a static listener keeps its own params and group, and outlasts the subscription", async () => {
    const heard = [];
    const handler = (ctx) => heard.push(["static", ctx.params]);
    const { broker, mail } = await startMail({
      events: { a: { params: { n: z.coerce.number() }, handler }, b: { group: "other", handler } },
    });
    const before = holdings(broker);
    expect(mail.unsubscribe("a")).toBe(false);
    for (const name of ["a", "b"]) mail.subscribe(name, (ctx) => heard.push(["dynamic", ctx.params]));
    await broker.emit("a", { n: "1" });
    await broker.emit("a", { n: "invalid" });
    await broker.emit("b", 2, { groups: ["mail"] });
    await broker.emit("b", 3, { groups: ["other"] });
    for (const name of ["a", "b"]) mail.unsubscribe(name);
    await broker.emit("a", { n: "4" });
    expect(heard).toEqual([
      ["static", { n: 1 }],
      ["dynamic", { n: "1" }],
      ["dynamic", { n: "invalid" }],
      ["dynamic", 2],
      ["static", 3],
      ["static", { n: 4 }],
    ]);
    expect(holdings(broker)).toEqual(before);
  });

  test.each([
    ["user.created", "user.*", "mail-subscriptions"],
    ["user.*", "user.created", "mail-subscriptions"],
    ["*.created", "user.*", "mail-subscriptions"],
    ["user.*", "user.*", "mail"],
    ["order.*", "user.*", "mail"],
    ["*.created", "*.deleted", "mail"],
  ])("beside a static %s, %s is in the group %s", async (listener, event, group) => {
    const { broker, mail } = await startMail({ events: { [listener]() {} } });
    mail.subscribe(event, () => {});
    const rows = await broker.call("$node.events");
    expect(rows.filter(({ name }) => name === event).map((row) => row.group)).toEqual([group]);
  });

  test("each handler passes the middlewares, and one that throws is reported and stops no other", async () => {
    const log = [];
    const localEvent = (next, event) => (ctx) => {
      log.push(`${event.service.name} hears ${event.name}`);
      return next(ctx);
    };
    const { broker, mail } = await startMail(
      {},
      {
        middlewares: [{ localEvent }],
        errorHandler(error) {
          log.push(error.message);
          throw error;
        },
        metrics: true,
        tracing: true,
        tracking: { enabled: true },
      },
    );
    mail.subscribe("a", () => {
      throw new Error("thrown");
    });
    mail.subscribe("a", () => Promise.reject(new Error("rejected")));
    mail.subscribe("a", () => settle().then(() => log.push("finished")));
    await broker.emit("a");
    expect(log.toSorted()).toEqual(["finished", ...Array(3).fill("mail hears a"), "rejected", "thrown"]);
  });

  test("a handler may change the subscriptions while an event is delivered", async () => {
    const { broker, mail, heard, note } = await startMail();
    mail.subscribe("user.created", () => {
      mail.unsubscribe("user.created");
      mail.subscribe("user.created", note("added"));
    });
    mail.subscribe("user.created", note("removed"));
    mail.subscribe("user.*", note("neighbour"));
    await broker.broadcast("user.created");
    expect(heard.splice(0)).toEqual(["neighbour"]);
    await broker.broadcast("user.created");
    expect(heard).toEqual(["neighbour", "added"]);
  });

  test.each([
    ["ends well", () => {}],
    ["throws", () => Promise.reject(new Error("stuck"))],
  ])("a destroyed service leaves nothing when its stopped hook %s", async (_, stopped) => {
    const { broker, heard, note } = await startMail();
    const before = holdings(broker);
    const brief = broker.createService({ name: "brief", mixins: [Subscriptions], stopped });
    await broker.waitForServices("brief", 10_000, 5);
    brief.subscribe("a", note("before"));
    await broker.destroyService(brief);
    brief.subscribe("a", note("after"));
    await broker.emit("a");
    expect(heard).toEqual([]);
    expect(holdings(broker)).toEqual(before);
  });

  test("a restarted broker has only the subscriptions of its new start", async () => {
    const handler = vi.fn();
    const { broker } = await startMail({
      started() {
        this.subscribe("a", handler);
      },
    });
    await broker.stop();
    await broker.start();
    await broker.emit("a");
    expect(handler).toHaveBeenCalledTimes(1);
  });

  test("a balancing strategy that listens on the bus is not made again for each subscription", async () => {
    const { broker, mail } = await startMail({}, { registry: { strategy: "Shard", stopDelay: 0 } });
    mail.unsubscribe(
      "a",
      mail.subscribe("a", () => {}),
    );
    const before = holdings(broker);
    for (let cycle = 0; cycle < 5; cycle++)
      mail.unsubscribe(
        "a",
        mail.subscribe("a", () => {}),
      );
    expect(holdings(broker)).toEqual(before);
  });

  test("changes made together share a packet, and a stopping broker offers nothing again", async () => {
    const offered = [];
    const transitPublish = (next) => (packet) => {
      if (packet.type === "INFO" && !packet.target) offered.push(packet.payload.services.length);
      return next(packet);
    };
    const options = { transporter: "Fake", middlewares: [{ transitPublish }], registry: { stopDelay: 20 } };
    const { broker, mail, note } = await startMail({}, options);
    await settle();
    offered.length = 0;
    for (const name of ["a", "b", "c"]) mail.subscribe(name, note(name));
    await settle();
    const stopping = broker.stop();
    await settle();
    mail.subscribe("d", note("d"));
    await stopping;
    expect(offered).toEqual([5, 0]);
  });

  test("bad arguments are refused, and change nothing", async () => {
    const { broker, mail, note } = await startMail();
    const before = holdings(broker);
    expect(() => mail.subscribe("", note(1))).toThrow(
      `The event given to subscribe() in service "mail" must be a non-empty string, not ''.`,
    );
    expect(() => mail.subscribe("a", { handler: note(1) })).toThrow(
      /The handler .* must be a function, not {/,
    );
    expect(() => mail.subscribe("a", note(1), 7)).toThrow(/The id .* not 7/);
    expect(() => mail.unsubscribe()).toThrow(/The event given to unsubscribe\(\) .* not undefined/);
    expect(() => mail.unsubscribe("a", null)).toThrow(/The id .* not null/);
    expect(holdings(broker)).toEqual(before);
  });
});
