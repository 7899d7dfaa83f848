import type Moleculer from "moleculer";
import DbService from "moleculer-db";
import ApiGateway from "moleculer-web";
import * as v from "valibot";
import { z } from "zod";
import { type Context, defineAction, defineMixin, defineService, ServiceBroker } from "../../src";
import { ZodParams } from "../../src/zod";
import { exactly } from "./exactly";

const page = new ZodParams({ limit: z.number().default(10) }, {}, z.array(z.string()));

const store = defineMixin({
  settings: { table: "rows", pool: { size: 1 } },
  actions: {
    get: { params: { id: z.string() }, handler: (ctx) => ({ id: ctx.params.id }) },
    drop: () => true,
    count: { params: { deep: { type: "boolean", optional: true } }, handler: () => 1 },
  },
  methods: {
    connect(url: string) {
      return `${url}/${this.settings.table}`;
    },
  },
  started() {
    exactly<string>()(this.connect("db"));
  },
});

const apart = defineAction({
  params: z.object({ n: z.number() }),
  cache: { keys: ["n"] },
  rest: "GET /",
  handler(ctx) {
    exactly<{ n: number }>()(ctx.params);
    this.logger.info(this.anything);
    return ctx.params.n;
  },
});

const users = defineService({
  name: "users",
  mixins: [store],
  settings: { greeting: "Hello", pool: { idle: true } },
  vars: {} as { seen: Set<string> },
  emits: { "user.seen": z.object({ at: z.number() }) },
  actions: {
    apart,
    drop: false,
    count: { cache: { keys: ["deep"] } },
    get: {
      params: { extra: z.number() },
      handler(ctx) {
        exactly<{ id: string; extra: number }>()(ctx.params);
        return this.greet(ctx.params.id);
      },
    },
    list: {
      params: page,
      rest: "GET /",
      hooks: {
        before(ctx) {
          exactly<{ limit: number }>()(ctx.params);
          exactly<string>()(this.greet("a"));
        },
        after: [
          "greet",
          function (_, result) {
            this.logger.info(this.settings.greeting);
            return result;
          },
        ],
      },
      handler: (ctx) => [String(ctx.params.limit)],
    },
    spread: {
      params: { ...page.schema, q: z.string() },
      handler(ctx) {
        exactly<{ limit: number; q: string }>()(ctx.params);
        return [];
      },
    },
    other: {
      params: v.object({ n: v.pipe(v.string(), v.transform(Number)) }),
      handler(ctx) {
        exactly<{ n: number }>()(ctx.params);
        return ctx.params.n;
      },
    },
    annotated: (ctx: Context<{ id: string }, { user: string }>) => ctx.params.id,
    async bare(ctx) {
      exactly<unknown>()(ctx.params);
      exactly<string>()(this.greet("a"));
      exactly<string>()(this.connect("a"));
      exactly<Set<string>>()(this.seen);
      exactly<{ size: number; idle: boolean }>()(this.settings.pool);
      exactly<number>()(await this.actions.other({ n: "1" }));
      exactly<number>()(await this.actions.apart({ n: 1 }));
      exactly<number>()(await this.actions.count());
      exactly<string[]>()(await this.actions.list());
      exactly<ServiceBroker>()(this.broker);
      // @ts-expect-error
      this.gret("a");
      // @ts-expect-error
      this.greet(1);
      // @ts-expect-error
      this.settings.greting;
      // @ts-expect-error
      this.actions.drop();
      // @ts-expect-error
      this.actions.other({ n: 1 });
      // @ts-expect-error
      this.actions.apart({ n: "1" });
    },
    sibling() {
      return this.actions.other({ n: "1" });
    },
  },
  events: {
    "user.seen"({ params }) {
      exactly<{ at: number }>()(params);
      exactly<string>()(this.greet("a"));
    },
    "order.paid": {
      params: { total: "number" },
      handler(ctx) {
        exactly<{ total: number }>()(ctx.params);
      },
    },
    "$node.connected"(ctx) {
      exactly<boolean>()(ctx.params.reconnected);
    },
    unheard(ctx) {
      exactly<unknown>()(ctx.params);
    },
  },
  hooks: {
    before: {
      "*"(ctx) {
        exactly<string>()(this.greet(ctx.id));
      },
    },
  },
  methods: {
    greet(name: string) {
      return `${this.settings.greeting} ${name}`;
    },
    wrapped: { handler: (count: number) => count },
  },
  async started() {
    exactly<string>()(this.greet("a"));
    exactly<number>()(this.wrapped(1));
  },
});

new ServiceBroker().createService(users);
const plain: Moleculer.ServiceSchema = { name: "plain", mixins: [store], actions: { apart } };
exactly<string>()(plain.name);

// A plain mixin may type its own `this`, and a function inside params may leave its result to inference.
const greeter = {
  methods: {
    greet(this: { name: string }, times: number) {
      return this.name.repeat(times);
    },
  },
  started(this: { greet(times: number): string }) {
    this.greet(1);
  },
};
defineService({
  name: "inline",
  mixins: [greeter],
  actions: {
    own: {
      params: {
        "~standard": { version: 1, vendor: "own", validate: (_: unknown) => ({ value: new Date() }) },
      },
      handler(ctx) {
        exactly<Date>()(ctx.params);
        exactly<string>()(this.greet(1));
      },
    },
    vague: { params: { user: "object" }, handler: (ctx: Context<{ user: Date }>) => ctx.params.user },
  },
  events: {
    tagged: {
      params: { tags: { type: "array", items: "string", default: () => [] } },
      handler: (ctx) => exactly<{ tags: string[] }>()(ctx.params),
    },
  },
});

// Methods that come first are exact even in a handler's result.
defineService({
  name: "ordered",
  methods: {
    twice(count: number) {
      return this.once(count) * 2;
    },
    once: (count: number) => count,
  },
  actions: {
    run() {
      return { value: this.twice(1) };
    },
  },
  async started() {
    exactly<{ value: number }>()(await this.actions.run());
  },
});

defineService({
  name: "api",
  mixins: [ApiGateway, DbService, store],
  adapter: {},
  settings: { port: 0, routes: [{ path: "/" }] },
  actions: {
    find: { cache: false },
    own(ctx) {
      exactly<string>()(this.connect("a"));
      return this.adapter.find(ctx.params);
    },
  },
});

defineService({
  name: "mistakes",
  methods: {
    still() {
      return this.name;
    },
  },
  actions: {
    // One action's mistake is not blamed on the others.
    fine: {
      rest: "GET /",
      handler(ctx) {
        this.still();
        this.actions.fine(undefined, { parentCtx: ctx });
      },
    },
    // @ts-expect-error
    notParams: { params: "string", handler: () => 1 },
    // @ts-expect-error
    noHandler: { cache: true },
    // @ts-expect-error
    wrongResult: { params: page, handler: () => 1 },
    // @ts-expect-error
    wrongAnnotation: { params: page, handler: (_: Context<{ limit: string }>) => [] },
    // @ts-expect-error
    wrongOption: { visibility: "secret", handler: () => 1 },
  },
});
