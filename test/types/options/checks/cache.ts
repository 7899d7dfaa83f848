import {
  type Context,
  type Dynamic,
  defineAction,
  defineMixin,
  defineService,
  type ServiceSchemaFor,
} from "moleculer-contracts";
import { z } from "zod";
import { exactly } from "./exactly";

type Tree = { name: string; left?: Tree; right?: Tree };
const params = z.object({
  id: z.string(),
  limit: z.number().default(10),
  filter: z.object({ city: z.string(), since: z.date() }).optional(),
  lines: z.array(z.object({ sku: z.string() })),
  query: z.record(z.string(), z.unknown()),
  tree: z.custom<Tree>(),
});
const handler = () => 1;

defineService({
  name: "cached",
  mixins: [defineMixin({ actions: { inherited: { params: { id: "string" }, handler } } })],
  actions: {
    paths: {
      params,
      cache: {
        keys: [
          "id",
          "filter",
          "filter.city",
          "lines.0.sku",
          "lines[1].sku",
          "lines.length",
          "query.any.depth",
        ],
        ttl: 30,
        lock: { enabled: true, staleTime: 5, ttl: 15 },
      },
      handler,
    },
    more: {
      params,
      cache: {
        keys: [
          "tree.left.right.name",
          "tree.left.left.left.unchecked",
          "#user.id",
          "#user.roles.0",
          "x" as Dynamic,
        ],
        lock: true,
      },
      handler,
    },
    before: {
      params: { limit: z.number().default(10) },
      cache: {
        enabled(ctx) {
          exactly<{ limit?: number | undefined }>()(ctx.params);
          return !ctx.meta.user;
        },
      },
      handler: (ctx) => ctx.params.limit,
    },
    inherited: { cache: { keys: ["id"] } },
    rules: { params: { id: "string", $$strict: true }, cache: { keys: ["id"] }, handler },
    union: {
      params: z.union([z.object({ a: z.string() }), z.object({ b: z.string() })]),
      cache: { keys: ["a", "b"] },
      handler,
    },
    schemaless: {
      cache: { keys: ["id", "#user.id"] },
      handler: (ctx: Context<{ id: string }>) => ctx.params.id,
    },
  },
});

defineService({
  name: "mistakes",
  mixins: [defineMixin({ actions: { inherited: { params: { id: "string" }, handler } } })],
  actions: {
    // @ts-expect-error
    top: { params, cache: { keys: ["idd"] }, handler },
    // @ts-expect-error
    nested: { params, cache: { keys: ["filter.citty"] }, handler },
    // @ts-expect-error
    item: { params, cache: { keys: ["lines.sku"] }, handler },
    // @ts-expect-error
    date: { params, cache: { keys: ["filter.since.getTime"] }, handler },
    // @ts-expect-error
    deep: { params, cache: { keys: ["tree.left.right.nmae"] }, handler },
    // @ts-expect-error
    meta: { params, cache: { keys: ["#user.idd"] }, handler },
    // @ts-expect-error
    schemaless: { cache: { keys: ["#usr"] }, handler },
    // @ts-expect-error
    optional: { params: { id: "string|optional" }, cache: { keys: ["idd"] }, handler },
    // @ts-expect-error
    header: { params, cache: { keys: ["@langauge"] }, handler },
    // @ts-expect-error
    inherited: { cache: { keys: ["idd"] } },
    // @ts-expect-error
    option: { params, cache: { ttl: 1, key: ["id"] }, handler },
    // @ts-expect-error
    ttl: { params, cache: { ttl: "30" }, handler },
    // @ts-expect-error
    lock: { params, cache: { lock: { stale: 1 } }, handler },
    // @ts-expect-error a promise would always be truthy
    enabled: { params, cache: { enabled: async () => false }, handler },
    // @ts-expect-error
    keygen: { params, cache: { keygen: () => 1 }, handler },
  },
});

defineAction({ params, cache: { keys: ["filter.city", "#user.id"] }, handler: (ctx) => ctx.params.id });
// @ts-expect-error
defineAction({ params, cache: { keys: ["filter.citty"] }, handler: (ctx) => ctx.params.id });

export const users: ServiceSchemaFor<"v1.users"> = {
  name: "users",
  version: 1,
  actions: {
    get: {
      cache: {
        keys: ["id", "filter.city", "#user.id"],
        enabled(ctx) {
          exactly<string>()(ctx.params.id);
          return true;
        },
      },
    },
    // @ts-expect-error
    list: { cache: { keys: ["limt"] } },
  },
};

export function bypass(ctx: Context) {
  exactly<boolean | undefined>()(ctx.meta.$cache);
  ctx.call("ping", {}, { meta: { $cache: false } });
  // @ts-expect-error
  ctx.call("ping", {}, { meta: { $cache: "no" } });
}
