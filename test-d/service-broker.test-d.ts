import Moleculer from "moleculer";
import { ServiceBroker } from "moleculer-contracts";
import { expectAssignable, expectType } from "tsd";
import type { Actions, Events, User } from "./support/shop";

const broker = new ServiceBroker<Actions, Events>({ logger: false });

expectType<Promise<User>>(broker.call("v1.users.get", { id: "1" }));
expectType<Promise<{ ping: "pong" }>>(broker.mcall({ ping: { action: "ping" } }));
expectType<Promise<void>>(broker.start());
expectType<string>(ServiceBroker.MOLECULER_VERSION);
// @ts-expect-error misspelt
broker.call("v1.users.gte", { id: "1" });
// @ts-expect-error a missing key
broker.emit("user.created", { id: "1" });
// @ts-expect-error misspelt
broker.broadcast("tock");

expectAssignable<Moleculer.ServiceBroker>(broker);
expectAssignable<ServiceBroker<Actions, Events>>(new Moleculer.ServiceBroker());

// Each mapping falls back by itself.
const withoutEvents = new ServiceBroker<Actions, {}>();
withoutEvents.emit("any.name", 1);
// @ts-expect-error misspelt
withoutEvents.call("pign");
const withoutActions = new ServiceBroker<{}, Events>();
expectType<Promise<1>>(withoutActions.call<1>("any.name"));
// @ts-expect-error misspelt
withoutActions.emit("tock");

export class ShopBroker extends ServiceBroker<Actions, Events> {
  override async start() {
    await super.start();
    expectType<"pong">(await this.call("ping"));
  }
}
