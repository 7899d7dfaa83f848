import type Moleculer from "moleculer";
import type { ContextFor, ServiceSchemaFor } from "moleculer-contracts";
import { expectAssignable, expectType } from "tsd";
import type { Actions, Events, Order, User } from "./support/shop";

declare const service: <Name extends keyof Actions>(
  schema: [ServiceSchemaFor<Name, Actions, Events>][Name extends unknown ? 0 : never],
) => void;
declare const user: User;

const users: ServiceSchemaFor<"v1.users", Actions, Events> = {
  name: "users",
  version: 1,
  settings: { pageSize: 10 },
  mixins: [{ name: "db" }],
  actions: {
    async get(ctx) {
      expectType<{ id: string; withOrders?: boolean | undefined }>(ctx.params);
      expectType<User[]>(await this.actions.list({}));
      expectType<"pong">(await this.broker.call("ping"));
      return this.find(ctx.params.id);
    },
    list: { cache: true },
    "admin.ban": {
      params: { id: "string" },
      async handler(ctx) {
        expectType<string>(ctx.params.reason);
        expectType<User>(await this.actions.get(ctx.params));
      },
    },
  },
  events: {
    "order.created"(ctx) {
      expectType<Order>(ctx.params);
      expectType<Promise<"pong">>(this.broker.call("ping"));
    },
    "user.*": {
      group: "audit",
      handler(ctx) {
        expectType<"user.created" | "user.deleted">(ctx.eventName);
        if (ctx.eventName === "user.created") expectType<User>(ctx.params);
        else expectType<boolean>(ctx.params.hard);
      },
    },
    "*.created": (ctx) => expectType<User | Order>(ctx.params),
    "cache.clean.*": (ctx) => expectType<string[]>(ctx.params.keys),
    "us?r.*ed": (ctx) => expectType<unknown>(ctx.params),
    "$node.disconnected": (ctx) => expectType<boolean>(ctx.params.unexpected),
    "user.deleted": (ctx: ContextFor<Actions, Events, { id: string }>) => ctx.params.id,
  },
  methods: {
    find() {
      expectType<Promise<"pong">>(this.broker.call("ping"));
    },
  },
  async started() {
    expectType<User[]>(await this.actions.list({}));
  },
};
expectAssignable<Moleculer.ServiceSchema>(users);
declare const broker: Moleculer.ServiceBroker;
broker.createService(users);

// Name and version agree with the key, in each way that the broker allows.
service<"v1.users">({ name: "users", version: "v1" });
service<"v1.users">({ name: "v1.users" });
service<"staging.search">({ name: "search", version: "staging" });
service<"orders">({ name: "orders", version: 3, settings: { $noVersionPrefix: true } });
service<"">({ name: "root", settings: { $noServiceNamePrefix: true }, actions: { ping: () => "pong" } });
// @ts-expect-error another name
service<"v1.users">({ name: "user", version: 1 });
// @ts-expect-error no version
service<"v1.users">({ name: "users" });
// @ts-expect-error registers as 1.users
service<"v1.users">({ name: "users", version: "1" });
// @ts-expect-error registers as users
service<"v1.users">({ name: "users", version: 1, settings: { $noVersionPrefix: true } });
// @ts-expect-error registers as v2.orders
service<"orders">({ name: "orders", version: 2 });
// @ts-expect-error its actions lose their prefix
service<"orders">({ name: "orders", settings: { $noServiceNamePrefix: true } });
// @ts-expect-error its actions keep their prefix
service<"">({ name: "root" });

// Handlers agree with the mapping.
service<"orders">({ name: "orders", actions: { count: async () => 1, reset: false } });
service<"orders">({
  name: "orders",
  actions: { count: (ctx: ContextFor<Actions, Events, { userId: string }, { token: string }>) => ctx.level },
});
// @ts-expect-error a wrong result
service<"orders">({ name: "orders", actions: { count: () => "1" } });
// @ts-expect-error a wrong result
service<"orders">({ name: "orders", actions: { get: { handler: async () => user } } });
// @ts-expect-error misspelt
service<"orders">({ name: "orders", actions: { cuont: () => 1 } });
// @ts-expect-error renamed
service<"orders">({ name: "orders", actions: { count: { name: "total", handler: () => 1 } } });
declare const countByNumber: (ctx: ContextFor<Actions, Events, { userId: 1 }>) => number;
// @ts-expect-error other params
service<"orders">({ name: "orders", actions: { count: countByNumber } });
// @ts-expect-error has no action
service<"idle">({ name: "idle", actions: { get: () => 1 } });
// @ts-expect-error misspelt
service<"idle">({ name: "idle", events: { "user.creatd": (ctx) => ctx.params } });
// @ts-expect-error another payload
service<"idle">({ name: "idle", events: { "user.created": (_: ContextFor<Actions, Events, Order>) => {} } });

// Open services and empty mappings.
service<"partial">({
  name: "partial",
  actions: { known: (ctx) => ctx.params.id.length, other: (ctx) => expectType<any>(ctx.params) },
});
// @ts-expect-error a known action of an open service stays exact
service<"partial">({ name: "partial", actions: { known: () => "1" } });
export const loose: ServiceSchemaFor<"v2.any", {}, {}> = {
  name: "any",
  version: 2,
  actions: { some: (ctx) => expectType<any>(ctx.params) },
  events: { "any.name": (ctx) => expectType<unknown>(ctx.params) },
};
