import type Moleculer from "moleculer";
import type { Context, ContextFor } from "moleculer-contracts";
import { expectAssignable, expectType } from "tsd";
import type { Actions, Events, User } from "./support/shop";

type Params = { id: string };
declare const ctx: ContextFor<Actions, Events, Params, { token: string }>;
declare const user: User;

expectType<Params>(ctx.params);
expectType<string>(ctx.meta.token);
expectType<string | null>(ctx.requestID);
expectType<Promise<User>>(ctx.call("v1.users.get", ctx.params));
expectType<Promise<User>>(ctx.broker.call("v1.users.get", ctx.params, { parentCtx: ctx }));
expectType<Promise<["pong"]>>(ctx.mcall([{ action: "ping" }]));
expectType<Promise<void>>(ctx.broadcast("user.created", user));
// @ts-expect-error misspelt
ctx.broker.broadcastLocal("user.creatd", user);
// @ts-expect-error a missing key
ctx.broadcast("user.created", { id: "1" });
// @ts-expect-error a context has no such method at run time
ctx.broadcastLocal("user.created", user);

// Moleculer's order of type parameters.
declare const full: Context<Params, { token: string }, { started: number }>;
expectType<Params>(full.params);
expectType<string>(full.meta.token);
expectType<{ started: number }>(full.locals);

// Ours and Moleculer's stand for each other, but not with other params.
declare const plain: Moleculer.Context<Params>;
expectAssignable<Moleculer.Context<Params, { token: string }>>(ctx);
expectAssignable<Moleculer.Context>(ctx);
expectAssignable<ContextFor<Actions, Events, Params>>(plain);
expectAssignable<ContextFor<{}, {}, Params>>(plain);
expectAssignable<ContextFor<Actions, Events>>(ctx);
expectAssignable<ContextFor<{}, {}>>(ctx);
// @ts-expect-error other params
expectAssignable<ContextFor<Actions, Events, { id: number }>>(plain);
// @ts-expect-error other params
expectAssignable<ContextFor<Actions, Events, { id: number }>>(ctx);

export const schema: Moleculer.ServiceSchema = {
  name: "users",
  actions: {
    short: (ctx: ContextFor<Actions, Events, Params>) => ctx.call("ping"),
    long: { handler: (ctx: ContextFor<Actions, Events, Params, { token: string }>) => ctx.params.id },
  },
  events: { "user.created": (ctx: ContextFor<Actions, Events, User>) => ctx.emit("tick") },
  hooks: { before: { "*": (ctx: ContextFor<Actions, Events>) => ctx.emit("tick") } },
};
