import Moleculer from "moleculer";
import { type ContextFor, Service, type ServiceBroker } from "moleculer-contracts";
import { expectAssignable, expectType } from "tsd";
import type { Actions, Database, Events, Order, User } from "./support/shop";

class Users extends Service<Actions, "v1.users", Events> {
  constructor(broker: ServiceBroker<Actions, Events>) {
    super(broker);
    this.parseServiceSchema({
      name: "users",
      version: 1,
      actions: {
        get: this.get,
        list: {
          cache: true,
          handler: (ctx) => {
            expectType<{ limit?: number }>(ctx.params);
            return [];
          },
        },
      },
      events: { "user.created": (ctx) => expectType<User>(ctx.params) },
      started: this.warmUp,
    });
    // @ts-expect-error another version
    this.parseServiceSchema({ name: "users", version: 2 });
    // @ts-expect-error the handler of another action
    this.parseServiceSchema({ name: "users", version: 1, actions: { list: this.get } });
  }

  get(ctx: ContextFor<Actions, Events, { id: string }>) {
    return { id: ctx.params.id, name: "Ann" };
  }

  async warmUp() {
    expectType<User>(await this.actions.get({ id: "1" }, { timeout: 1 }));
    expectType<User[]>(await this.actions.list({}));
    expectType<"pong">(await this.broker.call("ping"));
    expectType<string>(this.fullName);
    // @ts-expect-error a mistyped key
    this.actions.get({ id: 1 });
    // @ts-expect-error misspelt
    this.actions.gte({ id: "1" });
    // @ts-expect-error misspelt
    this.broker.emit("tock");
  }
}

declare const broker: ServiceBroker<Actions, Events>;
expectAssignable<Moleculer.Service>(new Users(broker));
expectAssignable<Moleculer.Service>(new Users(new Moleculer.ServiceBroker()));
broker.createService(Users);

// @ts-expect-error no such service
export class Unknown extends Service<Actions, "users", Events> {}

// Without a name, only calls and emits are checked.
export class Anonymous extends Service<Actions> {
  constructor(broker: Moleculer.ServiceBroker) {
    super(broker, { name: "any", actions: { some: (ctx) => expectType<Promise<"pong">>(ctx.call("ping")) } });
    this.actions.some?.({ any: "thing" });
  }
}

declare const tags: Service<Database, "tags">;
expectType<Promise<Order>>(tags.actions.get({ id: "7" }));
expectType<Promise<Record<string, Order>>>(tags.actions.get({ id: "7", mapping: true }, { timeout: 1 }));
expectType<Promise<Order[]>>(tags.actions.find());
// @ts-expect-error a misspelt optional key
tags.actions.get({ id: "7", maping: true });

// Moleculer's services are ours, and its type argument keeps its meaning.
expectAssignable<Service>(new Moleculer.ServiceBroker().createService({ name: "plain" }));
expectAssignable<Service>(broker.getLocalService("plain"));
export class Configured extends Service<{ port: number; retry: { times: number } }> {
  port() {
    expectType<number>(this.settings.port);
    expectType<ServiceBroker>(this.broker);
  }
}

// With no name, a schema's meta is as open as in Moleculer.
export class Rooms extends Service {
  constructor(broker: ServiceBroker) {
    super(broker);
    this.parseServiceSchema({ name: "rooms", actions: { join: (ctx) => expectType<any>(ctx.meta.$rooms) } });
  }
}
