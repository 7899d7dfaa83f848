// What a project already has, typed with Moleculer's own types or not at all.
import type Moleculer from "moleculer";
import { type Context, defineAction, defineMixin, defineService } from "moleculer-contracts";
import { exactly } from "./exactly";

declare const untyped: Moleculer.ServiceSchema;
declare const hooks: Moleculer.ServiceHooks;
declare const strategy: string;
declare const name: string;
const keys = ["id"] as const;
const log = (ctx: Context<{ id: string }>) => void ctx.params.id;

defineService({ name: "shared", actions: { get: () => 1 }, hooks });
defineService({ name: "idle", hooks: { before: { "*": (ctx) => ctx.id } } });
defineService({
  name: "beside",
  mixins: [untyped],
  actions: { get: { params: { id: "string" }, cache: { keys }, strategy, strategyOptions: { any: 1 } } },
  hooks: {
    before: { create: ["fromTheMixin", (ctx) => exactly<any>()(ctx.params)], get: log },
    after: { "*": (ctx) => exactly<any>()(ctx.params) },
  },
});
defineService({
  name: "computed",
  actions: { [name]: () => 1 },
  hooks: { before: { any: (ctx) => ctx.id } },
});
defineService({ name: "computedHook", actions: { get: () => 1 }, hooks: { before: { [name]: log } } });

// A mixin may name a method that its services supply.
defineMixin({ actions: { get: { hooks: { before: "authorize" }, fallback: "stale", handler() {} } } });
defineMixin({ hooks: { before: { "*": "authorize" } } });

// Methods may stand below the hooks that name them, and "*" alone gets every action's result.
defineService({
  name: "below",
  actions: {
    one: { params: { id: "string" }, hooks: { before: "authorize" }, handler: (ctx) => ctx.params.id },
    two: { params: { id: "number" }, handler: async (ctx) => ctx.params.id },
  },
  hooks: {
    before: { "*": ["authorize", log] },
    after: {
      "*"(ctx, result) {
        exactly<{ id: string } | { id: number }>()(ctx.params);
        exactly<string | number>()(result);
        return result;
      },
    },
  },
  methods: {
    authorize() {
      return this.name;
    },
  },
  started() {
    exactly<string>()(this.authorize());
  },
});

// An action's own `after` hook comes first, and may have replaced the result.
defineService({
  name: "replaced",
  actions: { get: { hooks: { after: () => "other" }, handler: (ctx) => ctx.level } },
  hooks: { after: { get: (_ctx, result) => exactly<any>()(result) } },
});

// The same, and a name of its own, through `defineAction`.
const replacing = defineAction({
  name: "other",
  hooks: { after: () => "other" },
  handler: (ctx) => ctx.level,
});
defineService({
  name: "apart",
  actions: { replacing, inline: defineAction({ hooks: { before() {} }, handler: () => 1 }) },
  hooks: {
    after: {
      other: (_ctx, result) => exactly<any>()(result),
      inline: (_ctx, result) => exactly<number>()(result),
    },
  },
});
export const schema: Moleculer.ServiceSchema = { name: "plain", actions: { replacing } };

// A hook above the actions cannot know the handler that replaces a mixin's.
defineService({
  name: "overriding",
  mixins: [defineMixin({ actions: { get: () => 1 } })],
  hooks: { after: { get: (_ctx, result) => exactly<any>()(result) } },
  actions: { get: (ctx) => ctx.id },
});
