import type Moleculer from "moleculer";
import { type Context, defineService } from "moleculer-contracts";
import { exactly } from "./exactly";

export async function fallbacks(ctx: Context, options: Moleculer.CallingOptions) {
  exactly<number>()(await ctx.call("orders.count", { userId: "1" }, { fallbackResponse: -1 }));
  ctx.call("v1.users.list", {}, { fallbackResponse: [] });
  ctx.call("v1.users.list", {}, options);
  ctx.call("orders.count", { userId: "1" }, { fallbackResponse: async (_ctx, error) => error.code });
  ctx.call("billing.pay", {}, { fallbackResponse: (_ctx, error) => exactly<number>()(error.code) });
  ctx.mcall([{ action: "ping", options: { fallbackResponse: "pong" } }]);
  // @ts-expect-error
  ctx.call("orders.count", { userId: "1" }, { fallbackResponse: "none" });
  // @ts-expect-error
  ctx.broker.call("v1.users.get", { id: "1" }, { fallbackResponse: { id: "1" } });
  // @ts-expect-error
  ctx.call("orders.count", { userId: "1" }, { fallbackResponse: () => "none" });
  // @ts-expect-error
  ctx.mcall([{ action: "ping", options: { fallbackResponse: 1 } }]);

  ctx.call("v1.users.list", {}, { ...options, timeout: 1 });
  ctx.mcall([{ action: "ping", options }], options);
  const wrong = { timeout: 1, fallbackResponse: "none" };
  // @ts-expect-error
  ctx.call("v1.users.list", {}, wrong);
  // @ts-expect-error
  ctx.call("v1.users.list", {}, { parentSpan: options.parentSpan, fallbackResponse: "none" });
  // @ts-expect-error
  ctx.call("v1.users.list", {}, { parentSpan: options.parentSpan, meta: { user: 1 } });

  const both = [{ action: "ping" }, { action: "v1.users.list" }] as const;
  ctx.mcall([{ action: "ping" }, { action: "ping" }], { fallbackResponse: "pong" });
  // @ts-expect-error a shared fallback must fit every call
  ctx.mcall(both, { fallbackResponse: "pong" });
}

defineService({
  name: "own",
  actions: { count: () => 1 },
  started() {
    this.actions.count({}, { fallbackResponse: 2 });
    // @ts-expect-error
    this.actions.count({}, { fallbackResponse: "2" });
  },
});
