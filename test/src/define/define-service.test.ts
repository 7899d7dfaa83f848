import { describe, expect, test } from "vitest";
import { echo, failures, setups } from "../../support/brokers";
import { createProject, repository } from "../../support/project";

describe.each(setups)("Moleculer $moleculer, Zod $zod", (setup) => {
  const { z, load, defineAction, defineMixin, defineService, start } = setup;

  test("listeners get a context however they name it, and a mixin's old listener keeps its payload", async () => {
    const heard = [];
    const old = { events: { a: (payload) => void heard.push(["old", payload.params ?? payload]) } };
    const broker = await start(
      defineService({
        name: "test",
        mixins: [old, defineMixin({ events: { b: (_ctx) => void heard.push(["mixin", _ctx.params]) } })],
        events: {
          a: ({ params }) => void heard.push(["a", params]),
          b: {
            handler: [
              function (event) {
                heard.push([this.name, event.params]);
              },
            ],
          },
        },
      }),
    );
    await broker.emit("a", { n: 1 });
    await broker.emit("b", { n: 2 });
    expect(heard).toEqual([
      ["old", { n: 1 }],
      ["a", { n: 1 }],
      ["mixin", { n: 2 }],
      ["test", { n: 2 }],
    ]);
  });

  test("null params get their defaults under the default validator too", async () => {
    const params = { limit: "number|default:5" };
    const heard = [];
    const service = defineService({
      name: "test",
      actions: { echo: { params, handler: echo }, bare: echo },
      events: { ping: { params, handler: (ctx) => void heard.push(ctx.params) } },
    });
    const broker = await start(service, { validator: true });
    await broker.emit("ping");
    expect(heard).toEqual([{ limit: 5 }]);
    expect(await broker.getLocalService("test").actions.echo()).toEqual({ limit: 5 });
    expect(await broker.call("test.bare", null)).toBe(null);
  });

  test.each([true, false])("start-up fails with validator: %s, and says what to set", async (validator) => {
    const endpoint = { params: load("valibot").object({}), handler: echo };
    const message = /"get" in service "test".*validator: new ZodValidator\(\)/;
    const services = [
      defineService({ name: "test", actions: { get: endpoint } }),
      defineService({ name: "test", events: { get: endpoint } }),
      { name: "test", mixins: [defineMixin({ actions: { get: endpoint } })] },
    ];
    for (const service of services) await expect(start(service, { validator })).rejects.toThrow(message);
  });

  test("a mixin's actions can be amended, removed and inherited", async () => {
    const get = defineAction({ params: z.object({ id: z.coerce.number() }), handler: echo });
    const mixin = defineMixin({ actions: { get, drop: echo, kept: echo } });
    const service = defineService({
      name: "test",
      mixins: [mixin],
      actions: { get: { cache: true }, drop: false },
    });
    const broker = await start(service);
    const rows = await broker.call("$node.actions", { skipInternal: true });
    expect(rows.map(({ name }) => name).sort()).toEqual(["test.get", "test.kept"]);
    expect(await broker.call("test.get", { id: "1" })).toEqual({ id: 1 });
    expect(await failures(broker.call("test.get", { id: "x" }))).toEqual(["id: number"]);
  });

  test("the definition is left alone, its hooks run, and the result serves many brokers", async () => {
    const log = [];
    const definition = Object.freeze({
      name: "test",
      emits: { done: z.object({}) },
      actions: Object.freeze({ echo: Object.freeze({ params: { id: z.string() }, handler: echo }) }),
      merged: () => log.push("merged"),
    });
    const service = defineService(definition);
    for (const broker of [await start(service), await start(service)]) {
      expect(await broker.call("test.echo", { id: "a", other: 1 })).toEqual({ id: "a" });
    }
    expect(log).toEqual(["merged", "merged"]);
  });

  test("something other than an object is refused", () => {
    expect(() => defineService(() => ({}))).toThrow("is defined by an object");
  });
});

test("moleculer-db works as a mixin, with its own rules beside Zod's", async () => {
  const { z, defineService, start } = setups[0];
  const add = {
    params: { title: z.string() },
    handler(ctx) {
      return this.adapter.insert(ctx.params);
    },
  };
  const broker = await start(
    defineService({ name: "posts", mixins: [require("moleculer-db")], actions: { add } }),
  );
  await broker.call("posts.add", { title: "a", other: 1 });
  expect(await broker.call("posts.find", { limit: "1", fields: ["title", "other"] })).toEqual([
    { title: "a" },
  ]);
});

test("moleculer-runner loads a defined service, and Zod stays unloaded until it is used", () => {
  const project = createProject({
    "moleculer.config.js": `const { ZodValidator } = require("moleculer-contracts/zod");
      module.exports = { logger: false, validator: new ZodValidator(), async started(broker) {
        const heavy = Object.keys(require.cache).filter((file) => /node_modules.(zod|ts-morph)\\b/.test(file));
        console.log(JSON.stringify([await broker.call("test.echo", {}), heavy]));
        process.exit(0);
      } };`,
    "test.service.js": `const v = require("valibot");
      exports.default = require("moleculer-contracts").defineService({ name: "test",
        actions: { echo: { params: v.object({ n: v.optional(v.number(), 1) }), handler: (ctx) => ctx.params } } });`,
  });
  const { stdout, stderr } = project.node([
    `${repository}/node_modules/moleculer/bin/moleculer-runner.js`,
    "test.service.js",
  ]);
  expect(stdout + stderr).toBe('[{"n":1},[]]\n');
});
