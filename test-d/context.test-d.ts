import type Moleculer from "moleculer";
import { Context, type ContextFor } from "moleculer-contracts";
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

// Meta is as much a record as Moleculer's, and takes the gateway's keys.
declare const bare: Context;
expectAssignable<Record<string, string>>(bare.meta);
expectAssignable<Record<string, string>>(full.meta);
bare.meta.$statusCode = 201;
declare const upload: Context<unknown, { $multipart: { name: string } }>;
expectType<string>(upload.meta.$multipart.name);
expectType<number | undefined>(upload.meta.$statusCode);
// @ts-expect-error misspelt
bare.meta.$statuscode = 201;
export const generic = <Own extends object>(given: Moleculer.Context<Params, Own>): Context<Params, Own> =>
  given;
export const back = <Own extends object>(given: Context<Params, Own>): Moleculer.Context<Params, Own> =>
  given;

// It is a class too.
declare const made: ConstructorParameters<typeof Moleculer.Context>;
expectType<Context<Params>>(new Context<Params>(...made));
class Traced extends Context<Params> {
  depth = 0;
}
expectType<string>(new Traced(...made).params.id);
// @ts-expect-error it needs a broker
new Context();
