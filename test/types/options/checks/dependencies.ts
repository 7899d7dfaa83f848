import type Moleculer from "moleculer";
import { type Dynamic, defineService, ServiceBroker, type ServiceSchemaFor } from "moleculer-contracts";

defineService({
  name: "waiting",
  dependencies: [
    "v1.users",
    "mailer",
    "billing",
    "health",
    "$node",
    { name: "orders" },
    { name: "users", version: 1 },
    { name: "users", version: [1] },
    "other" as Dynamic,
  ],
  async started() {
    await this.waitForServices(["orders", "v1.users"], 1000);
    // @ts-expect-error
    await this.waitForServices("ordrs");
  },
});
defineService({ name: "one", dependencies: "orders" });
// @ts-expect-error
defineService({ name: "typo", dependencies: ["ordrs"] });
// @ts-expect-error it is registered with its version
defineService({ name: "unversioned", dependencies: ["users"] });
// @ts-expect-error
defineService({ name: "version", dependencies: [{ name: "users", version: 2 }] });

export const orders: ServiceSchemaFor<"orders"> = {
  name: "orders",
  // @ts-expect-error
  dependencies: ["mailer", "v1.usrs"],
  async started() {
    // @ts-expect-error
    await this.waitForServices("ordrs");
  },
};

const broker = new ServiceBroker();
broker.waitForServices("orders");
broker.waitForServices([{ name: "users", version: 1 }], 1000, 10);
// @ts-expect-error
broker.waitForServices(["orders", "mailr"]);
export const plain: Moleculer.ServiceBroker = broker;
export const typed: ServiceBroker = plain;
new ServiceBroker<{}, {}>().waitForServices([{ name: "any", version: 3 }]);
