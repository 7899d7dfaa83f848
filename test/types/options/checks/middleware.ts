import Moleculer from "moleculer";
import { type Context, defineMiddleware, ServiceBroker } from "moleculer-contracts";
import type { User } from "./contracts";
import { exactly } from "./exactly";

declare function helper(ctx: Context, plain: Moleculer.Context): void;

export const guard = defineMiddleware({
  name: "Guard",
  localAction(next, action) {
    exactly<ServiceBroker>()(this);
    exactly<readonly ("admin" | "editor")[] | undefined>()(action.roles);
    if (action.name === "ping" || action.name.startsWith("$")) return next;
    // @ts-expect-error
    if (action.name === "v1.users.gte") return next;
    return async (ctx) => {
      exactly<unknown>()(ctx.params);
      exactly<string>()(ctx.action.name);
      exactly<string | undefined>()(ctx.meta.user?.id);
      helper(ctx, ctx);
      if (ctx.actionName === "v1.users.get") {
        exactly<{ id: string; filter?: { city: string } }>()(ctx.params);
        exactly<User>()(await next(ctx));
      }
      if (ctx.actionName === "v1.users.get" || ctx.actionName === "v1.users.ban")
        exactly<string>()(ctx.params.id);
      if (ctx.actionName === "$node.list") exactly<boolean | undefined>()(ctx.params.withServices);
      // @ts-expect-error
      if (ctx.actionName === "v1.users.gte") return;
      exactly<unknown>()(await next(ctx));
      return next(ctx);
    };
  },
  remoteAction: (next) => (ctx) => {
    if (ctx.actionName === "orders.count") exactly<{ userId: string }>()(ctx.params);
    return next(ctx);
  },
  localEvent: (next, event) => (ctx) => {
    exactly<readonly ("admin" | "editor")[] | undefined>()(event.roles);
    exactly<unknown>()(ctx.params);
    if (ctx.eventName === "order.paid") exactly<{ total: number }>()(ctx.params);
    return next(ctx);
  },
  async started(broker) {
    exactly<"pong">()(await broker.call("ping"));
  },
  serviceStarted: (service) => exactly<string>()(service.fullName),
  call: (next) => (name, params, opts) => next(name, params, { ...opts, timeout: 1 }),
});

export const factory = defineMiddleware((broker) => ({
  localAction: (next) => (ctx) => {
    exactly<ServiceBroker>()(broker);
    if (ctx.actionName === "orders.count") exactly<string>()(ctx.params.userId);
    return next(ctx);
  },
}));

new ServiceBroker({ middlewares: [guard, factory] });
new Moleculer.ServiceBroker({ middlewares: [guard, factory] });

// @ts-expect-error
defineMiddleware({ name: "Typo", localActon: (next: unknown) => next });
// @ts-expect-error
defineMiddleware({ localAction() {} });
// @ts-expect-error the middlewares around it need a promise
defineMiddleware({ localAction: () => () => 1 });
