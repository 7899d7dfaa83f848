import { describe, expect, test } from "vitest";
import { compilers, createProject, strictOptions } from "../support/project";
import { generated, shop } from "./contracts";
import { assertions, withPlainAssertions } from "./type-tests";

const using = (body) =>
  withPlainAssertions(`
    import type Moleculer from "moleculer";
    import { type Context, type EventPayload, ServiceBroker, type UntypedService } from "moleculer-contracts";
    import { expectAssignable, expectType } from "tsd";
    declare const ctx: Context<{ id: string }>;
    const broker = new ServiceBroker();
    ${body}`);

const project = (files, options = {}, peers = {}) =>
  createProject(
    { ...assertions, "tsconfig.json": { compilerOptions: { ...strictOptions, ...options } }, ...files },
    peers,
  );

const misspelling = using(`
  expectType<Promise<number>>(broker.call("orders.count", { userId: ctx.params.id }));
  // @ts-expect-error
  ctx.call("orders.cuont", { userId: "1" });`);

describe.each(Object.keys(compilers))("on TypeScript %s", (version) => {
  test("two repositories' contracts, additions by hand and meta merge, for CommonJS and ESM alike", () => {
    const files = {
      "shop.gen.cts": shop,
      "mail.gen.mts": generated(
        `orders: { remind: () => boolean }; api: { list: () => 1 }`,
        `"user.created": { id: string; email: string }; "user.deleted": null; tick: 1 | 2`,
      ),
      "by-hand.ts": using(`
        declare module "moleculer-contracts" {
          interface ActionsMapping { billing: UntypedService }
          interface EventsMapping { "mail.sent": { to: string } }
          interface Meta { tenant: string; userId?: number }
        }
        expectType<Promise<boolean>>(ctx.call("orders.remind"));
        expectType<Promise<unknown>>(ctx.call("billing.pay", { sum: 1 }));
        expectType<1 | 2>({} as EventPayload<"tick">);
        ctx.emit("mail.sent", { to: "ann" });
        ctx.emit("user.created", { id: "1", name: "Ann", email: "a@b.c" });
        // @ts-expect-error the other repository's listener needs an email
        ctx.emit("user.created", { id: "1", name: "Ann" });

        expectType<string>(ctx.meta.tenant);
        declare const own: Context<unknown, { trace: string }>;
        expectType<[string, string]>([own.meta.tenant, own.meta.trace] as [typeof own.meta.tenant, typeof own.meta.trace]);
        own.call("api.list", {}, { meta: { userId: 1, trace: "t" } });
        // @ts-expect-error
        ctx.call("api.list", {}, { meta: { userId: "1" } });
        // @ts-expect-error
        broker.call("api.list", {}, { meta: { userID: 1 } });
        // @ts-expect-error
        broker.mcall([{ action: "api.list", options: { meta: { tenant: 1 } } }]);
        // @ts-expect-error
        ctx.emit("tick", 1, { meta: { tenant: 1 } });

        expectAssignable<Moleculer.Context>(ctx);
        expectAssignable<Moleculer.ServiceBroker>(broker);
        expectAssignable<Context>(own);
        type AppContext<Params> = Context<Params, {}, { startedAt: number }>;
        const read = (ctx: AppContext<unknown>) => {
          expectType<string>(ctx.meta.tenant);
          expectType<number>(ctx.locals.startedAt);
        };
        broker.createService({ name: "both", actions: { read }, events: { tick: read } });
        broker.createService({ name: "plain", actions: { get: (ctx: Context) => ctx.meta.tenant } });`),
      "common.cts": misspelling,
      "module.mts": misspelling,
    };
    expect(project(files).compile(version)).toBe("");
  });

  test("a consumer's declarations name only the public entry", () => {
    const consumer = project(
      {
        "shop.gen.ts": shop,
        "app.ts": `
          import { type Context, Service, ServiceBroker, type ServiceSchemaFor } from "moleculer-contracts";
          export const broker = new ServiceBroker();
          export const count = (ctx: Context<{ userId: string }>) => ctx.call("orders.count", ctx.params);
          export const both = () => broker.mcall([{ action: "v1.users.list" }, { action: "$node.health" }], { settled: true });
          export const keyed = () => broker.mcall({ users: { action: "v1.users.list" } });
          export const internals = () => Promise.all([broker.call("$node.list"), broker.call("$node.services"), broker.call("$node.actions")]);
          export const self = (ctx: Context) => [ctx, ctx.broker, ctx.meta] as const;
          export const schema: ServiceSchemaFor<"orders"> = { name: "orders", actions: { count: () => 1 } };
          export class Orders extends Service<import("moleculer-contracts").ActionsMapping, "orders"> {
            total() { return this.actions.count({ userId: "1" }); }
          }
          export const bound = [broker.call.bind(broker), broker.mcall, broker.emit] as const;
          export const service = new Service(broker);`,
      },
      { noEmit: false, declaration: true, outDir: "out" },
    );
    expect(consumer.compile(version)).toBe("");
    expect(consumer.read("out/app.d.ts")).not.toMatch(/node_modules|dist\/|\bany\[\]|<any>/);
  });
});

test("the old resolution sees the same interfaces", () => {
  const options = { module: "commonjs", moduleResolution: "node" };
  expect(project({ "shop.gen.ts": shop, "app.ts": misspelling }, options).compile("5.4")).toBe("");
});

test("without strict, params and payloads are still required and checked", () => {
  const app = using(`
    expectType<Promise<string[]>>(ctx.call("v1.users.list"));
    // @ts-expect-error
    ctx.call("v1.users.get");
    // @ts-expect-error
    ctx.call("v1.users.gte", { id: "1" });
    // @ts-expect-error
    ctx.emit("user.created");
    // @ts-expect-error
    ctx.emit("user.creatd", {});`);
  expect(project({ "shop.gen.ts": shop, "app.ts": app }, { strict: false }).compile()).toBe("");
});

test.each(["0.14", "0.15"])(
  "with no mapping, code written for Moleculer %s compiles as it is",
  (moleculer) => {
    const app = using(`
    expectType<Promise<number>>(ctx.call<number, { a: 1 }>("any.name", { a: 1 }, { meta: { any: 1 } }));
    expectType<Promise<number[]>>(ctx.mcall<number>([{ action: "any.name", params: {} }]));
    export const total: Promise<number> = broker.call("any.name", { a: 1 });
    ctx.emit<{ a: 1 }>("any.name", { a: 1 });
    expectAssignable<Moleculer.Context<{ id: string }>>(ctx);
    expectAssignable<Context>({} as Moleculer.Context);`);
    expect(project({ "app.ts": app }, {}, { moleculer }).compile()).toBe("");
  },
);

test("the fourth type parameter types 0.15's headers, which 0.14 does not have", () => {
  const app = using(`expectType<{ a: 1 }>(({} as Context<unknown, {}, {}, { a: 1 }>).headers);`);
  expect(project({ "app.ts": app }, {}, { moleculer: "0.15" }).compile()).toBe("");
  expect(project({ "app.ts": app }).compile()).toContain("Property 'headers' does not exist");
});
