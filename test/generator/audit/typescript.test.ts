import { describe, expect, test } from "vitest";
import { createProject } from "../../support/project";
import { auditOf, check, expectedIn, foundIn, messagesOf } from "./support";

const caller = (body, head = "") => `import type { Context } from "moleculer";
${head}
declare const anything: any, count: number, text: string, maybe: string | undefined, flag: boolean;
export default { name: "caller", actions: { async run(ctx: Context<{ id: number }>) {
${body}
} } };`;

const users = `export default { name: "users", version: 1, actions: {
  get: { params: { id: "string", age: "number|optional", role: "string|optional" }, handler: () => ({ id: 1 }) },
  list: () => [],
} };`;

test("arguments are judged by their types, and only where no value could fit", () => {
  const report = check({
    "services/users.service.ts": users,
    "services/caller.service.ts": caller(
      `ctx.call("v1.users.get", { id: count }); // error mistyped-param
      ctx.call("v1.users.get", ctx.params); // warning mistyped-param
      ctx.call("v1.users.get", { id: flag }); // error mistyped-param
      ctx.call("v1.users.get", { id: ctx.call("v1.users.list") }); // error mistyped-param
      ctx.call("v1.users.get", { id: 5 as any }); // error mistyped-param
      ctx.call<unknown, {}>("v1.users.get", {}); // error missing-param
      ctx.call("v1.users.gt" as any); // error unknown-action
      ctx.call(NAMES.get, { id: 1 }); // error mistyped-param
      ctx.call(Action.Gone); // error unknown-action
      try { await ctx.call("v1.users.probe"); } catch {} // error unknown-action
      const found = await ctx.call("v1.users.get", { id: "1" });
      ctx.call("v1.users.get", { id: found.id }); // error mistyped-param
      ctx.call("v1.users.get", anything);
      ctx.call("v1.users.get", { ...anything });
      ctx.call("v1.users.get", { id: anything, age: count as any, role: Role.Admin });
      ctx.call("v1.users.get", { id: count as unknown as string });
      ctx.call("v1.users.get", { id: maybe });
      ctx.call("v1.users.get", { id: flag ? 1 : "1" });
      ctx.call("v1.users.get", { id: text as string & { brand: true } });
      ctx.call("v1.users.get", {} as Record<string, string>); // error missing-param
      ctx.call("v1.users.get", { id: text, age: maybe }); // warning mistyped-param
      ctx.call("v1.users.get", { id: new Date() }); // warning mistyped-param
      ctx.call("v1.users.get", named); // warning missing-param
      const row: { id: number } = await anything.load();
      ctx.call("v1.users.get", { id: row.id }); // warning mistyped-param
      const claimed: { id: number } = await ctx.call("v1.users.get", { id: "1" });
      ctx.call("v1.users.get", { id: claimed.id }); // warning mistyped-param
      ctx.call("users.get", { id: "1" }); // warning unknown-service
      ctx.call("billing.charge"); // warning unknown-service
      ctx.call("billing.refund");
      ctx.call("v1.users.admin.purge"); // warning unknown-service
      ctx.call("v1.users.get@other");
      ctx.call(\`v1.users.\${text}\`);
      socket.emit("user.nothing");`,
      `const NAMES = { get: "v1.users.get" };
      enum Action { Gone = "v1.users.gone" }
      enum Role { Admin = "admin" }
      declare const named: { name: string }, socket: { emit(name: string): void };`,
    ),
  });
  expect(messagesOf(report)).toContain(
    'no action "gt", so "v1.users.gt" is not found. Did you mean "v1.users.get"?',
  );
  expect(messagesOf(report)).toContain("to be `string`, but it is given a promise");
  expect(messagesOf(report)).toMatch(/No service "users" .* Did you mean "v1.users.get"\?/);
  expect(messagesOf(report)).toMatch(/No service "billing" .* It is named in 1 more place\./);
  expect(report.unjudged.map(({ reason }) => reason)).toEqual([
    ...Array(5).fill("unknown-service"),
    "dynamic-name",
  ]);
  expect(report).toMatchObject({ emits: 0, untypedParams: 1 });
});

test("what only an annotation declares is an error where the handler would misbehave", () => {
  check({
    "services/notes.service.ts": `import type { Context } from "moleculer";
    type Titled = Context<{ title: string }>;
    export default { name: "notes",
      hooks: { before: { filled(ctx: Titled) { ctx.params.title ??= "x"; } } },
      methods: { shout(ctx: Titled) { return ctx.params.title.toUpperCase(); } },
      actions: {
        plain: (ctx: Titled) => ctx.params.title.length,
        taken({ params: { title } }: Titled) { return title.length; },
        thrown(ctx: Titled) { if (!ctx.params.title) throw new Error("No title"); },
        deep(this: any, ctx: Titled) { return this.shout(ctx); },
        defaulted(ctx: Titled) { const { title = "x" } = ctx.params; return title.length; },
        guarded: (ctx: Titled) => ctx.params.title?.length,
        branch(ctx: Titled) { if (Date.now() > 5) return 0; return ctx.params.title.length; },
        unused: (ctx: Titled) => 1,
        filled: (ctx: Titled) => ctx.params.title.length,
        converted: (ctx: Context<{ id: number }>) => Number(ctx.params.id),
        partly: { params: { id: "number|convert", tags: "array" }, handler: (ctx: Context<{ id: number; tags: string[]; title: string }>) => [ctx.params.title.length, ctx.params.tags, ctx.params.id] },
        rival: { params: { id: "string" }, handler: (ctx: Context<{ id: number }>) => ctx.params.id }, // warning annotation-conflict
      },
      events: {
        "note.saved": (ctx: Titled) => ctx.params.title.length,
        "note.bare": (payload: { title: string }) => payload.title.length,
        "note.free": (ctx: Context) => ctx.params,
        "draft.*": (ctx: Titled) => ctx.params.title.length,
      },
    };`,
    "services/caller.service.ts": caller(`ctx.call("notes.plain"); // error missing-param
      ctx.call("notes.taken", {}); // error missing-param
      ctx.call("notes.thrown", {}); // error missing-param
      ctx.call("notes.deep", {}); // error missing-param
      ctx.call("notes.plain", { title: 1 }); // error mistyped-param
      ctx.call("notes.defaulted"); // warning missing-param
      ctx.call("notes.guarded"); // warning missing-param
      ctx.call("notes.guarded", { title: null }); // warning mistyped-param
      ctx.call("notes.branch"); // warning missing-param
      ctx.call("notes.unused", { title: 1 }); // warning mistyped-param
      ctx.call("notes.filled"); // warning missing-param
      ctx.call("notes.converted", { id: "1" }); // warning mistyped-param
      ctx.call("notes.plain", { title: "a", more: 1 }); // warning unknown-param
      ctx.call("notes.partly", { id: "1", tags: ["a"], title: "a" });
      ctx.call("notes.partly", { id: 1, tags: [] }); // error missing-param
      ctx.call("notes.partly", { id: 1, tags: [1], title: "a" }); // warning mistyped-param
      ctx.call("notes.rival", { id: "1" });
      ctx.emit("note.saved", {}); // error missing-payload
      ctx.emit("note.bare", { title: 1 }); // error mistyped-payload
      ctx.emit("note.free", 5);
      ctx.emit("draft.dropped");`),
  });
});

describe.each([3, 4])("with Zod %i", (zod) => {
  test("the schema's input is what counts", () => {
    check(
      {
        "services/shop.service.ts": `import { z } from "zod";
        import type { Context } from "moleculer";
        import { ZodParams } from "moleculer-contracts/zod";
        const buy = new ZodParams({ sku: z.string(), amount: z.coerce.number().default(1), note: z.string().optional() });
        const exact = new ZodParams({ sku: z.string() }, { strict: true });
        export default { name: "shop", actions: {
          buy: { params: buy.schema, handler: (ctx: Context<typeof buy.context>) => ctx.params.amount },
          exact: { params: exact.schema, handler: (ctx: Context<{ sku: number }>) => 1 }, // warning annotation-conflict
        } };`,
        "services/caller.service.ts": caller(`ctx.call("shop.buy", { sku: "a" });
          ctx.call("shop.buy", { sku: "a", amount: "2" });
          ctx.call("shop.buy", {}); // error missing-param
          ctx.call("shop.buy", { sku: "a", note: null }); // error mistyped-param
          ctx.call("shop.buy", { sku: "a", more: 1 }); // warning unknown-param
          ctx.call("shop.exact", { sku: "a", more: 1 }); // error unknown-param`),
      },
      { zod },
    );
  });
});

test("an open service takes any name, and its known actions are still checked", () => {
  const report = check({
    "services/files.service.ts": `import Storage from "some-storage";
    export default { name: "files", mixins: [Storage], actions: { // warning unknown-mixin
      upload: { params: { name: "string" }, handler() { return this.actions.putObject(); } },
    } };`,
    "services/caller.service.ts": caller(`ctx.call("files.putObject", { any: 1 });
      ctx.call("files.uplaod"); // warning unknown-action
      ctx.call("files.upload"); // error missing-param`),
  });
  expect(report.unjudged.map(({ reason }) => reason)).toEqual(Array(3).fill("open-service"));
});

test("mixins, handlers and classes outside the folder are audited, and unrelated files are not", () => {
  check({
    "services/users.service.ts": users,
    "mixins/lookup.ts": `export default { actions: {
      lookup(ctx) { return ctx.call("v1.users.gett"); }, // error unknown-action
      again(ctx) { return ctx.call(\`\${this.name}.lookup\`) && ctx.call(\`\${this.name}.only\`); }, // warning unknown-action
      sibling() { return this.actions.only(); },
    } };`,
    "services/a.service.ts": `import lookup from "../mixins/lookup";
      export const a = { name: "a", mixins: [lookup], actions: { only() {} } };
      export const b = { name: "b", mixins: [lookup] };`,
    "services/c.service.ts": `import { Service, type ServiceBroker } from "moleculer";
      export default class extends Service {
        constructor(broker: ServiceBroker) { super(broker); this.parseServiceSchema({ name: "c", actions: { run: this.run } }); }
        run() { return this.helper(); }
        helper() { return this.broker.call("v1.users.get", { id: 1 }); } // error mistyped-param
      }`,
    "scripts/other.ts": `export const run = (broker: any) => broker.call("v1.users.nothing");`,
  });
});

test("hand-written contracts and those of another repository are known, and a stale copy of ours is not", () => {
  const other = createProject({
    "services/pay.service.ts": `export default { name: "pay", actions: { charge: { params: { cents: "number" }, handler() {} } },
      events: { "order.paid": { params: { id: "string" }, handler(ctx) {} } } };`,
  });
  expect(other.genTypes("services", "--standalone").status).toBe(0);
  const files = {
    "pay.gen.ts": other.read("contracts.gen.ts"),
    "by-hand.ts": `import type { UntypedService } from "moleculer-contracts";
      declare module "moleculer-contracts" {
        interface ActionsMapping { legacy: UntypedService; "v2.mail": { send: (params: { to: string }) => void } }
        interface EventsMapping { "audit.logged": { line: string } }
      }`,
    "services/users.service.ts": users,
    "services/caller.service.ts": caller(`ctx.call("pay.charge", { cents: 1 });
      ctx.call("pay.charge", { cents: "1" }); // warning mistyped-param
      ctx.call("pay.chrage"); // error unknown-action
      ctx.call("v2.mail.send", {}); // warning missing-param
      ctx.call("legacy.anything", 1);
      ctx.call("v1.users.list"); // error unknown-action
      ctx.emit("audit.logged", { line: "a" });
      ctx.emit("order.paid", { id: 1 }); // warning mistyped-payload`),
  };
  const project = createProject(files);
  expect(project.genTypes("services", "-o", "types/ours.ts").status).toBe(0);
  project.write({ "services/users.service.ts": users.replace("list: () => [],", "") });
  expect(foundIn(files, auditOf(project))).toEqual(expectedIn(files));
});

test("an event is heard by a listener, a wildcard, a subscription or a declaration, but not by a catch-all", () => {
  const report = check({
    "services/log.service.ts": `export default { name: "log",
      emits: { "report.ready": { id: "string" } },
      events: { "**"(ctx) {}, "job.*"(ctx) {} },
      started(this: any) { this.subscribe("late.arrival", () => {}); this.broker.localBus.on("local.tick", () => {}); },
    };`,
    "services/caller.service.ts": caller(`ctx.emit("job.done");
      ctx.emit("job.done.twice"); // warning unheard-event
      ctx.emit("report.ready", { id: "1" });
      ctx.emit("report.ready", { id: 1 }); // warning mistyped-payload
      ctx.emit("late.arrival");
      ctx.broker.broadcastLocal("local.tick");
      ctx.broker.broadcastLocal("$services.changed");`),
  });
  expect(messagesOf(report)).toContain('Only a catch-all listener ("**") hears "job.done.twice"');
});

test("names without a service prefix", () => {
  check({
    "services/bare.service.ts": `export default { name: "bare", settings: { $noServiceNamePrefix: true }, actions: { ping() {} } };`,
    "services/caller.service.ts": caller(`ctx.call("ping");
      ctx.call("bare.ping"); // error unknown-action
      ctx.call("pong"); // warning unknown-service`),
  });
});

test("a type written over a database mixin's result is no proof, and its methods do not read the context's params", () => {
  check(
    {
      "services/users.service.ts": users,
      "services/teams.service.ts": `import DbService from "moleculer-db";
      const store = () => (process.env.TEST ? { mixins: [DbService] } : { mixins: [DbService], settings: { pageSize: 5 } });
      export default { name: "teams", mixins: [store()], actions: {
        async found(this: any, ctx: any) {
          const team: { id: number } = await this._create(ctx, {});
          return ctx.call("v1.users.get", { id: team.id }); // warning mistyped-param
        },
        size: {
          cache: { keys: ["article"] }, // error bad-cache-key
          params: { owner: "string" },
          handler(this: any, ctx: any) { return this._count(ctx, { query: { owner: ctx.params.owner } }); },
        },
      } };`,
    },
    { packages: ["moleculer-db"] },
  );
});

test("calls are found in every function of a schema", () => {
  const report = check({
    "services/users.service.ts": users,
    "services/jobs.service.js": `module.exports = { name: "jobs",
      actions: { run: { params: { id: "string" }, handler() {} } },
      hooks: { before: { run: (c) => c.call("v1.users.gone") } }, // error unknown-action
      events: { "job.due": { context: true, handler: (c) => c.call("v1.users.gone") } }, // error unknown-action
      queues: { mail: { process(job) { return this.actions.run({}); } } }, // error missing-param
      crons: [{ onTick() { return this.call("v1.users.gone"); } }], // warning unknown-action
      methods: { help: (c) => c.call("v1.users.get"), bound: (task) => task.call("text") }, // warning missing-param
      started() {
        this.actions.rnu(); // error unknown-action
        this.broker.call(\`\${this.name}.run\`, { id: 1 }); // error mistyped-param
      },
    };`,
    "services/spare.mixin.js": `module.exports = { methods: { go() { return this.actions.theirs(); } } };
      class Store { reset() { this.actions.clear(); } }`,
  });
  expect(report.unjudged.map(({ reason }) => reason)).toEqual(["open-service"]);
});
