import { describe, expect, test, vi } from "vitest";
import { setups } from "../../support/brokers";
import { createProject } from "../../support/project";

describe.each(setups)(
  "Moleculer $moleculer, Zod $zod",
  ({ z, load, start, serve, defineService, ZodValidator }) => {
    const { ServiceBroker } = load("moleculer");

    test("a lazy schema's own check is run once, and may wait", async () => {
      const check = vi.fn(async () => {
        throw new Error("The database is down");
      });
      const tree = z
        .lazy(() => z.object({ name: z.string(), children: z.array(tree).optional() }))
        .refine(check);
      await expect((await serve(tree))({ name: "a" })).rejects.toThrow("The database is down");
      expect(check).toHaveBeenCalledOnce();
    });

    test("compile answers at once unless a callback waits", async () => {
      const validator = new ZodValidator();
      expect(validator.compile({ id: z.string().refine(Boolean) })({ id: "a" })).toBe(true);
      await expect(
        validator.compile({ id: z.string().refine((id) => Promise.resolve(id)) })({ id: "a" }),
      ).resolves.toBe(true);
    });

    test("a lazy optional field is not published as required", async () => {
      const broker = await start({
        name: "a",
        actions: { get: { params: { id: z.lazy(() => z.string().optional()) }, handler() {} } },
      });
      expect(
        broker.getLocalService("a")._serviceSpecification.actions["a.get"].params.required,
      ).toBeUndefined();
    });

    test("a rule that stands twice is published twice", async () => {
      const id = { type: "string" };
      const broker = await start({
        name: "a",
        actions: { move: { params: { from: id, to: id }, handler() {} } },
      });
      const { services } = broker.registry.getLocalNodeInfo(true);
      expect(services.find(({ name }) => name === "a").actions["a.move"].params).toEqual({
        from: id,
        to: id,
      });
    });

    test.each([defineService, (schema) => schema])(
      "without the internal middlewares, a schema is refused or enforced",
      async (define) => {
        const service = () =>
          define({ name: "a", actions: { get: { params: { id: z.string() }, handler: () => 1 } } });
        const options = () => ({ logger: false, validator: new ZodValidator(), internalMiddlewares: false });
        expect(() => new ServiceBroker(options()).createService(service())).toThrow(
          /"a.get".*internalMiddlewares/,
        );
        const middlewares = [(broker) => broker.validator.middleware(broker)];
        const broker = await start(service(), { ...options(), middlewares });
        await expect(broker.call("a.get", { id: 1 })).rejects.toMatchObject({ name: "ValidationError" });
      },
    );

    test("every before hook gets the defaults, also through this.actions", async () => {
      const seen = [];
      const note = (ctx) => void seen.push(ctx.params.limit);
      const service = defineService({
        name: "a",
        mixins: [{ hooks: { before: { "*": note } } }],
        hooks: { before: { list: "note" } },
        methods: { note },
        actions: { list: { params: { limit: "number|default:5" }, hooks: { before: note }, handler: note } },
      });
      await (await start(service, { validator: true })).getLocalService("a").actions.list();
      expect(seen).toEqual([5, 5, 5, 5]);
    });
  },
);

const run = (zod, file, code, ...args) => {
  const project = createProject({ [file]: code }, { zod });
  return project.node([file, ...args]);
};

test("on Zod 3, two refinements that both reject do not end the process", () => {
  const code = `const { z } = require("zod");
    const { ZodValidator } = require("moleculer-contracts/zod");
    const broker = new (require("moleculer").ServiceBroker)({ logger: false, validator: new ZodValidator() });
    const failing = (delay) => z.string().refine(() => new Promise((_, reject) => setTimeout(reject, delay, new Error("down"))));
    const params = z.lazy(() => z.object({ slow: failing(30), fast: failing(0) }));
    broker.createService({ name: "a", actions: { get: { params, handler() {} } } })
      .actions.get({ slow: "", fast: "" }).catch((error) => console.log(error.message));`;
  expect(run(3, "main.cjs", code)).toEqual({ status: 0, stdout: "down\n", stderr: "" });
});

test.each([
  [3, "zod/v4"],
  [3, "zod/v4-mini"],
  [4, "zod"],
  [4, "zod/mini"],
])("an ES module's configuration holds, and stays as it is (Zod %i, %s)", (zod, entry) => {
  const code = `import * as z from "${entry}";
    import { ZodParams, ZodValidator } from "moleculer-contracts/zod";
    z.config({ localeError: () => "chosen" });
    const check = (params) => new ZodValidator().compile(params)({ id: 1 })[0].message;
    console.log(check(new ZodParams({ id: z.string() })), check(z.object({ id: z.string().check(z.refine(Boolean)) })));
    console.log(z.safeParse(z.string(), 1).error.issues[0].message);`;
  expect(run(zod, "main.mjs", code)).toEqual({ status: 0, stdout: "chosen chosen\nchosen\n", stderr: "" });
});

test("an old Moleculer is refused with the release that is needed", () => {
  const code = `const moleculer = require("moleculer");
    moleculer.ServiceBroker.MOLECULER_VERSION = "0.14.5";
    delete moleculer.Validators;
    const { defineService, Subscriptions } = require("moleculer-contracts");
    const { ZodValidator } = require("moleculer-contracts/zod");
    const { created } = defineService({ name: "a" });
    const schema = defineService({ name: "a", actions: { get: { params: { id: require("zod").z.string() } } } });
    for (const use of [() => new ZodValidator(), Subscriptions.started, () => created[0].call({ broker: {}, schema })])
      try { use(); } catch (error) { console.log(error.message); }`;
  expect(run(4, "main.cjs", code).stdout).toMatch(
    /ZodValidator needs Moleculer 0.14.9.*\n.*needs Moleculer 0.14.7.*\n.*cannot check/,
  );
});
