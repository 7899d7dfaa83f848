import { Strategies } from "moleculer";
import { defineAction, defineService, type ServiceSchemaFor } from "moleculer-contracts";
import { exactly } from "./exactly";

const params = { user: { $$type: "object", id: "string" } } as const;
const handler = () => 1;

defineService({
  name: "balanced",
  actions: {
    shard: {
      params,
      strategy: "Shard",
      strategyOptions: { shardKey: "user.id", vnodes: 12 },
      handler: (ctx) => ctx.params,
    },
    meta: { params, strategy: "Shard", strategyOptions: { shardKey: "#user.id" }, handler },
    computed: {
      params,
      strategy: "Shard",
      strategyOptions: {
        shardKey(ctx) {
          exactly<{ user: { id: string } }>()(ctx.params);
          return ctx.params.user.id;
        },
      },
      handler,
    },
    cpu: { strategy: "CpuUsage", strategyOptions: { sampleCount: 3, lowCpuUsage: 10 }, handler },
    latency: { strategy: "Latency", strategyOptions: { lowLatency: 10, pingInterval: 5 }, handler },
    custom: { strategy: "Nearest", strategyOptions: { region: "eu" }, handler },
    byClass: { strategy: Strategies.Random, handler },
    brokers: { params, strategyOptions: { shardKey: "user.id" }, handler },
  },
  events: { "order.paid": { strategy: "Shard", strategyOptions: { shardKey: "total" }, handler() {} } },
});

defineService({
  name: "mistakes",
  actions: {
    path: {
      params,
      strategy: "Shard",
      // @ts-expect-error
      strategyOptions: { shardKey: "user.idd" },
      handler: (ctx) => ctx.params,
    },
    // @ts-expect-error
    meta: { params, strategy: "Shard", strategyOptions: { shardKey: "#usr" }, handler },
    option: {
      params,
      strategy: "Shard",
      // @ts-expect-error
      strategyOptions: { shardKy: "user.id", vnodes: 12 },
      handler: (ctx) => ctx.params,
    },
    // @ts-expect-error
    another: { strategy: "CpuUsage", strategyOptions: { lowLatency: 10 }, handler },
    // @ts-expect-error
    anyCase: { strategy: "latency", strategyOptions: { lowCpuUsage: 10 }, handler },
    // @ts-expect-error
    none: { strategy: "Random", strategyOptions: { sampleCount: 3 }, handler },
    // @ts-expect-error
    brokers: { params, strategyOptions: { shardKey: "usr" }, handler },
    // @ts-expect-error
    notAName: { strategy: 1, handler },
  },
  // @ts-expect-error
  events: { "order.paid": { strategy: "Shard", strategyOptions: { shardKey: "totl" }, handler() {} } },
});

defineAction({ params, strategy: "Shard", strategyOptions: { shardKey: "user.id" }, handler });
// @ts-expect-error
defineAction({ params, strategy: "Latency", strategyOptions: { shardKey: "user.id" }, handler });

export const users: ServiceSchemaFor<"v1.users"> = {
  name: "users",
  version: 1,
  actions: {
    get: { strategy: "Shard", strategyOptions: { shardKey: "filter.city" } },
    // @ts-expect-error
    list: { strategy: "Shard", strategyOptions: { shardKey: "limt" } },
    ban: { strategy: "Nearest", strategyOptions: { region: "eu" } },
  },
  events: {
    "order.paid": { strategy: "Shard", strategyOptions: { shardKey: "total" } },
    // @ts-expect-error
    "user.created": { strategy: "Shard", strategyOptions: { shardKey: "idd" } },
  },
};
