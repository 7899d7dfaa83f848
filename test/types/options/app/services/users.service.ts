import { defineService } from "moleculer-contracts";

export default defineService({
  name: "users",
  version: 1,
  vars: {} as { runs: number },
  created() {
    this.runs = 0;
  },
  actions: {
    get: { params: { id: "string" }, handler: (ctx) => ({ id: ctx.params.id, secret: "s" }) },
    list: () => ["ann"],
    cached: {
      params: { filter: { $$type: "object", city: "string" }, page: "number|default:1" },
      cache: { keys: ["filter.city", "#user.id"], enabled: (ctx) => ctx.params.page === undefined },
      handler(): number {
        return ++this.runs;
      },
    },
    where: {
      params: { user: { $$type: "object", id: "string" } },
      strategy: "Shard",
      strategyOptions: { shardKey: "user.id" },
      handler: (ctx) => ctx.broker.nodeID,
    },
    ban: { roles: ["admin"], handler: (ctx) => ({ by: ctx.locals.checkedBy, roles: ctx.action?.roles }) },
    fail(): number {
      throw new Error("Down");
    },
    sync: { visibility: "public", handler: () => true },
    own: { name: "renamed", handler: (ctx) => ctx.locals.checkedBy },
  },
  hooks: {
    before: {
      "renamed|list"(ctx) {
        ctx.locals.checkedBy = "hook";
      },
    },
    after: { get: (_ctx, user) => ({ id: user.id.toUpperCase() }) },
  },
});
