import type Moleculer from "moleculer";
import { type Context, defineAction, defineService, type ServiceSchemaFor } from "moleculer-contracts";
import { exactly } from "./exactly";

type Roles = readonly ("admin" | "editor")[] | undefined;

defineService({
  name: "declared",
  actions: {
    get: {
      roles: ["admin"],
      handler(ctx) {
        exactly<string | undefined>()(ctx.meta.user?.id);
        exactly<number | undefined>()(ctx.locals.startedAt);
        exactly<Roles>()(ctx.action?.roles);
        // @ts-expect-error
        ctx.locals.startdAt;
        // @ts-expect-error
        ctx.call("ping", {}, { meta: { user: 1 } });
      },
    },
  },
  events: {
    "user.created": {
      roles: ["editor"],
      handler(ctx) {
        exactly<string | undefined>()(ctx.meta.user?.id);
        exactly<number | undefined>()(ctx.locals.startedAt);
        exactly<Roles>()(ctx.event?.roles);
      },
    },
  },
});

defineService({
  name: "mistakes",
  // @ts-expect-error
  actions: { get: { roles: ["root"], handler() {} } },
  // @ts-expect-error
  events: { tick: { roles: "admin", handler() {} } },
});
// @ts-expect-error
defineAction({ roles: ["root"], handler() {} });

export const users: ServiceSchemaFor<"v1.users"> = {
  name: "users",
  version: 1,
  actions: {
    get: { roles: ["admin"] },
    // @ts-expect-error
    list: { roles: ["root"] },
  },
  events: { "user.created": { roles: ["admin"] } },
};

export function own(ctx: Context<unknown, {}, { trace: string }>) {
  exactly<string>()(ctx.locals.trace);
  exactly<number | undefined>()(ctx.locals.startedAt);
}

export const toOurs = (ctx: Moleculer.Context): Context => ctx;
export const withMeta = (
  ctx: Moleculer.Context<unknown, { token: string }>,
): Context<unknown, { token: string }> => ctx;
export const toTheirs = (ctx: Context): Moleculer.Context => ctx;
