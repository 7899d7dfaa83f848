import type Moleculer from "moleculer";
import {
  type Dynamic,
  Service,
  type ServiceBroker,
  type Subscribe,
  Subscriptions,
} from "moleculer-contracts";
import { expectType } from "tsd";
import type { Actions, Events, Order, User } from "./support/shop";

declare const service: { name: "mail" } & Subscriptions<Actions, Events>;
declare const text: string;

expectType<string>(
  service.subscribe("user.created", async function (ctx) {
    expectType<User>(ctx.params);
    expectType<"user.created">(ctx.eventName);
    expectType<number>(await ctx.call("orders.count", {}));
    expectType<"mail">(this.name);
  }),
);
expectType<string>(service.subscribe("tick", ({ params }) => expectType<unknown>(params), "clock"));
expectType<boolean>(service.unsubscribe("user.created"));
expectType<boolean>(service.unsubscribe("user.*", "id"));

service.subscribe("stopped", (ctx) => expectType<null>(ctx.params));
service.subscribe("$services.changed", (ctx) => expectType<boolean>(ctx.params.localService));

// Wildcards, and names that only a wildcard key admits.
service.subscribe("user.*", (ctx) => {
  if (ctx.eventName === "user.created") expectType<User>(ctx.params);
  if (ctx.eventName === "user.deleted") expectType<{ id: string; hard: boolean }>(ctx.params);
});
service.subscribe("*.created", (ctx) => expectType<User | Order>(ctx.params));
service.subscribe("user.mail.**", (ctx) => expectType<{ to: string }>(ctx.params));
service.subscribe("cache.clean.users", (ctx) => expectType<{ keys: string[] }>(ctx.params));
service.subscribe(`cache.clean.${text}`, (ctx) => expectType<{ keys: string[] }>(ctx.params));
service.subscribe(text as Dynamic, (ctx) => expectType<unknown>(ctx.params));

for (const name of ["user.created", "order.created"] as const)
  service.subscribe(name, (ctx) => expectType<User | Order>(ctx.params));

// @ts-expect-error
service.subscribe("user.craeted", () => {});
// @ts-expect-error
service.subscribe("usr.mail.*.sent", () => {});
// @ts-expect-error
service.subscribe(text, () => {});
// @ts-expect-error
service.subscribe(text as "user.created" | "user.craeted", () => {});
// @ts-expect-error
service.subscribe("user.created", (ctx: { params: Order }) => ctx);
// @ts-expect-error
service.subscribe("user.created", () => {}, 7);
// @ts-expect-error
service.subscribe("user.created");
// @ts-expect-error
service.unsubscribe("user.craeted");

// An empty mapping admits every name.
declare const loose: Subscriptions<{}, {}>;
loose.subscribe(text, (ctx) => expectType<unknown>(ctx.params));
loose.subscribe("any.*", (ctx) => expectType<unknown>(ctx.params));

export class Mail extends Service<Actions, "idle", Events> {
  declare subscribe: Subscribe<Actions, Events>;

  constructor(broker: ServiceBroker) {
    super(broker);
    this.parseServiceSchema({ name: "idle", mixins: [Subscriptions] });
    this.subscribe("order.created", (ctx) => expectType<Order>(ctx.params));
  }
}

export const plain: Moleculer.ServiceSchema = {
  name: "mail",
  mixins: [Subscriptions],
  started() {
    const self = this as typeof this & Subscriptions<Actions, Events>;
    self.subscribe("order.created", (ctx) => expectType<Order>(ctx.params));
  },
};
