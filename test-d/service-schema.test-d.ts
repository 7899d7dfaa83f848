import Moleculer from "moleculer";
import {
  type Context,
  defineService,
  type Service,
  ServiceBroker,
  type ServiceSchema,
} from "moleculer-contracts";
import { expectAssignable, expectType } from "tsd";

declare function describe(service: Service): string;

export const schema: ServiceSchema<{ port: number }> = {
  name: "users",
  settings: { port: 1 },
  mixins: [
    {} as Partial<Moleculer.ServiceSchema>,
    { actions: { ping: (ctx) => expectType<Context<any, any>>(ctx) } },
  ],
  actions: {
    short(ctx) {
      expectType<Context<any, any>>(ctx);
      expectType<ServiceBroker>(this.broker);
      return this.anyMethod(describe(this));
    },
    long: {
      cache: { keys: ["id"] },
      hooks: { after: (ctx) => expectType<Context<any, any>>(ctx) },
      handler(ctx) {
        expectType<Context<any, any>>(ctx);
        expectType<ServiceBroker>(this.broker);
      },
    },
    theirs: (ctx: Moleculer.Context<{ id: string }, { token: string }>) => ctx.params.id,
    ours: (ctx: Context<{ id: string }, { token: string }>) => ctx.params.id,
    removed: false,
  },
  events: {
    "user.created"(ctx: Context<{ id: string }>) {
      expectType<ServiceBroker>(this.broker);
      this.logger.info(ctx.params.id);
    },
  },
  hooks: { before: { "*": ["named", (ctx) => expectType<Context<any, any>>(ctx)] } },
  methods: {
    named() {
      expectType<ServiceBroker>(this.broker);
    },
  },
  started() {
    expectType<ServiceBroker>(this.broker);
    expectType<number>(this.settings.port);
    describe(this);
  },
};

// @ts-expect-error a mistyped setting
export const mistyped: ServiceSchema<{ port: number }> = { name: "users", settings: { port: "1" } };
// @ts-expect-error no name
export const nameless: ServiceSchema = {};
// @ts-expect-error no such visibility
export const hidden: ServiceSchema = { name: "users", actions: { get: { visibility: "secret" } } };

// Ours and Moleculer's stand for each other.
declare const plain: ServiceSchema;
expectAssignable<Moleculer.ServiceSchema>(plain);
expectAssignable<ServiceSchema>({} as Moleculer.ServiceSchema);
new Moleculer.ServiceBroker().createService(plain);
expectAssignable<Service>(new ServiceBroker().createService(plain));

// A defined service keeps its methods and vars.
const defined = defineService({
  name: "counter",
  vars: {} as { count: number },
  methods: { upper: (text: string) => text },
});
const counter = new ServiceBroker().createService(defined);
expectType<number>(counter.count);
expectType<string>(counter.upper("a"));
// @ts-expect-error a mistyped argument
counter.upper(1);
