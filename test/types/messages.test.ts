import { beforeAll, describe, expect, test } from "vitest";
import { compilers, createProject } from "../support/project";
import { shop } from "./contracts";

// Each mistake is one line, with ^ where the error must start.
const mistakes = [
  [
    `ctx.call(^"v1.users.gte", { id: "1" })`,
    /'"v1.users.gte"' is not assignable to parameter of type '("v1.users.(get|list)"( \| )?){2}'/,
  ],
  [`ctx.call(^"users.list")`, /'"users.list"' is not assignable to parameter of type '[^']*"v1.users.list"/],
  [`ctx.call(^"nothing.alike")`, /parameter of type '(?!.*DeclaredNames)"[$\w.]+" \| "/],
  [`ctx.call(^text)`, /'string' is not assignable to .*Dynamic/],
  [`ctx.^call("v1.users.get")`, /Expected 2-3 arguments, but got 1/],
  [`ctx.call("v1.users.get", ^{})`, /Property 'id' is missing/],
  [`ctx.call("v1.users.get", { ^id: 1 })`, /'number' is not assignable to type 'string'/],
  [`ctx.call("v1.users.get", { id: "1", ^withOrder: true })`, /Did you mean to write 'withOrders'/],
  [
    `(await ctx.call("v1.users.get", { id: "1" })).^nmae`,
    /'nmae' does not exist on type '{ id: string; name: string; }'/,
  ],
  [`const ^total: string = await broker.call("orders.count", { userId: "1" })`, /'number' is not assignable/],
  [
    `broker.call("v1.users.list", {}, { ^settled: true })`,
    /'settled' does not exist in type '.*CallingOptions/,
  ],
  [`broker.mcall([{ ^action: "v1.users.lsit" }])`, /Did you mean '"v1.users.list"'/],
  [`broker.mcall({ a: { action: "orders.count", params: { ^userId: 1 } } })`, /'number' is not assignable/],
  [`ctx.emit(^"user.creatd", { id: "1" })`, /'"user.creatd"' is not assignable to .*"user.created"/],
  [`broker.emit("user.created", ^{ id: "1" })`, /Property 'name' is missing/],
  [`broker.broadcast("user.deleted", { ^id: 1 })`, /'number' is not assignable to type 'string'/],
  [`orders({ ^name: "order" })`, /'"order"' is not assignable to type '"orders"'/],
  [
    `orders({ name: "orders", actions: { ^count: () => "1" } })`,
    /'string' is not assignable to type 'number/,
  ],
  [
    `orders({ name: "orders", actions: { ^coutn: () => 1 } })`,
    /'coutn' does not exist.*Did you mean to write 'count'/,
  ],
  [`orders({ name: "orders", started() { ^this.actions.coutn(); } })`, /no such action in the mapping/],
  [
    `defineService({ name: "a", actions: { get: { ^hander(ctx) { return ctx; } } } })`,
    /Mistake<"Did you mean handler\?">/,
  ],
  [
    `defineService({ name: "a", actions: { get: { ^param: z.object({}), handler() {} } } })`,
    /^.*Did you mean params\?/,
  ],
  [
    `defineService({ name: "a", actions: { get: { params: { id: ^z.string }, handler() {} } } })`,
    /Mistake<"This makes a schema. Call it/,
  ],
  [
    `defineService({ name: "a", actions: { get() {} }, hooks: { before: { ^gte(ctx) { return ctx; } } } })`,
    /Mistake<"This service has no action named gte.">/,
  ],
  [
    `defineService({ name: "a", actions: { get: { params: { id: "string" }, cache: { keys: [^"di"] }, handler() {} } } })`,
    /^.*'CachePath</,
  ],
];

const header = `import { type Context, defineService, type ServiceBroker, type ServiceSchemaFor } from "moleculer-contracts"; import { z } from "zod";
  export async function mistakes(ctx: Context, broker: ServiceBroker, text: string, orders: (schema: ServiceSchemaFor<"orders">) => void) {`;

describe.each(Object.keys(compilers))("TypeScript %s", (version) => {
  let errors = [];
  beforeAll(() => {
    const app = [header, ...mistakes.map(([code]) => `${code.replace("^", "")};`), "}"].join("\n");
    errors = createProject({ "shop.gen.ts": shop, "app.ts": app })
      .compile(version)
      .split(/^(?=\S)/m);
  });

  test("keys of a project's own that look like slips still compile", () => {
    const own = `import { defineService } from "moleculer-contracts";
      export default defineService({ name: "a", actions: {
        get: { param: "id", handle: true, handlers: [], handler() {} },
        list: { param: { in: "query" }, params: { at: Date, check: (value: unknown) => true }, handler() {} },
      } });`;
    expect(createProject({ "own.ts": own }).compile(version)).toBe("");
  });

  test.each(mistakes.map((mistake, index) => [...mistake, index + 3]))(
    "explains %s",
    (code, wording, line) => {
      const found = errors.filter((error) => error.startsWith(`app.ts(${line},`));
      expect(found).toEqual([expect.stringMatching(wording)]);
      expect(found[0].split(":")[0]).toBe(`app.ts(${line},${code.indexOf("^") + 1})`);
    },
  );
});
