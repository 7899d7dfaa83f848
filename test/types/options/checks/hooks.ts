import {
  defineAction,
  defineMixin,
  defineService,
  ServiceBroker,
  type ServiceSchemaFor,
} from "moleculer-contracts";
import { ZodParams } from "moleculer-contracts/zod";
import { z } from "zod";
import type { User } from "./contracts";
import { exactly } from "./exactly";

const page = new ZodParams({ limit: z.number().default(10) }, {}, z.array(z.string()));
const store = defineMixin({
  methods: { authorize() {} },
  actions: {
    count: { params: { deep: "boolean" }, handler: () => 1 },
    old: { name: "legacy", handler() {} },
  },
  // A mixin's hook may be meant for an action of the service.
  hooks: { before: { get: (ctx) => exactly<any>()(ctx.params) } },
});

export const hooked = defineService({
  name: "hooked",
  mixins: [store],
  actions: {
    get: { params: { id: "string" }, handler: (ctx) => ({ id: ctx.params.id }) },
    getAll: { params: { ids: "string[]" }, handler: (ctx) => ctx.params.ids },
    own: { name: "renamed", handler: (ctx) => ctx.id },
    list: {
      params: page,
      hooks: {
        before: ["authorize", (ctx) => exactly<{ limit: number }>()(ctx.params)],
        after(_ctx, result) {
          exactly<string[]>()(result);
          return result;
        },
        error(_ctx, error) {
          throw error;
        },
      },
      fallback: () => [],
      handler: (ctx) => [String(ctx.params.limit)],
    },
  },
  hooks: {
    before: {
      get(ctx) {
        exactly<{ id: string }>()(ctx.params);
        this.authorize();
      },
      "get|count": (ctx) => exactly<{ id: string } | { deep: boolean }>()(ctx.params),
      "get*": (ctx) => exactly<{ id: string } | { ids: string[] }>()(ctx.params),
      "renamed|legacy": "authorize",
    },
    after: {
      get(_ctx, result) {
        exactly<{ id: string }>()(result);
        return { ...result, seen: true };
      },
      getAll: [
        (_ctx, result) => exactly<string[]>()(result),
        function (_ctx, replaced) {
          this.authorize();
          exactly<any>()(replaced);
        },
      ],
      count: (_ctx, result) => exactly<number>()(result),
      list: async (_ctx, result) => result.slice(1),
      "*": (_ctx, replaced) => exactly<any>()(replaced),
    },
    error: { list: () => [] },
  },
  async started() {
    exactly<string[]>()(await this.actions.list());
  },
});

// Hooks above the actions know the params, and leave the actions' own types alone.
defineService({
  name: "above",
  hooks: { before: { get: (ctx) => exactly<{ id: string }>()(ctx.params) } },
  actions: { get: { params: { id: "string" }, handler: (ctx) => ctx.params.id } },
  async started() {
    exactly<string>()(await this.actions.get({ id: "1" }));
  },
});

defineService({
  name: "mistakes",
  mixins: [store],
  actions: {
    // @ts-expect-error
    after: { params: page, hooks: { after() {} }, handler: () => [] },
    // @ts-expect-error
    error: { params: page, hooks: { error: () => 1 }, handler: () => [] },
    // @ts-expect-error
    fallback: { params: page, fallback: () => 1, handler: () => [] },
    // @ts-expect-error
    method: { hooks: { before: "authorise" }, handler() {} },
    list: { params: page, handler: (ctx) => [ctx.id] },
  },
  hooks: {
    before: {
      // @ts-expect-error
      lst() {},
      // @ts-expect-error
      "list|cont"() {},
      // @ts-expect-error
      "lst*"() {},
      // @ts-expect-error its name is "legacy"
      old() {},
      // @ts-expect-error
      list: ["authorise"],
    },
    // @ts-expect-error
    after: { list: () => 1 },
  },
});

export const apart = defineAction({
  params: { id: "string" },
  handler: async (ctx) => ({ id: ctx.params.id }),
  hooks: {
    after(ctx, result) {
      exactly<{ id: string }>()(ctx.params);
      exactly<{ id: string }>()(result);
      return result;
    },
  },
});

const hooksFirst = defineAction({ hooks: { after: (_ctx, result) => result }, handler: (ctx) => ctx.id });
exactly<string>()(hooksFirst.handler({}));

const users: ServiceSchemaFor<"v1.users"> = {
  name: "users",
  version: 1,
  actions: {
    get: {
      hooks: {
        before: (ctx) => exactly<string>()(ctx.params.id),
        after(_ctx, result) {
          exactly<User>()(result);
          return result;
        },
      },
    },
    // @ts-expect-error
    list: { hooks: { after() {} } },
  },
  hooks: {
    before: {
      "*": "authorize",
      "get|list": (ctx) => ctx.id,
      ban: (ctx) => exactly<{ id: string }>()(ctx.params),
    },
    after: { list: [(_ctx, result) => result.filter((user) => user.name)] },
    // @ts-expect-error
    error: { gte() {} },
  },
};
new ServiceBroker().createService(users);
