import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compilers, createProject, repository, strictOptions } from "../support/project";

/** The type tests of test-d/define, pointed at the built package. */
const typeTests = Object.fromEntries(
  readdirSync(`${repository}/test-d/define`).map((file) => [
    `define/${file}`,
    readFileSync(`${repository}/test-d/define/${file}`, "utf8")
      .replaceAll('"../../src', '"moleculer-contracts')
      .replaceAll('"../../types', '"../../../node_modules/moleculer-contracts/dist/types'),
  ]),
);

const services = {
  "contracts.ts": `export {};
    declare module "moleculer-contracts" {
      interface ActionsMapping {
        "v2.users": { name: (params: { id: string }) => string; card: () => { name: string; total: number } };
        orders: { total: (params: { id: string }) => number; owner: () => string };
      }
      interface EventsMapping { "order.paid": { total: number } }
    }`,
  "shared.ts": `import { defineAction, defineMixin } from "moleculer-contracts";
    import { ZodParams } from "moleculer-contracts/zod";
    import { z } from "zod";
    export const byId = new ZodParams({ id: z.string() }, { catchall: z.string(), refine: ({ id }) => id }, z.string());
    export const { schema, validator } = byId;
    export const ping = defineAction({ params: byId, handler: (ctx) => ctx.params.id });
    export const base = defineMixin({ settings: { unit: { name: "EUR" } }, methods: { now: () => 1 }, actions: { ping } });
    export const clock = defineMixin({ mixins: [base], methods: { later(by: number) { return this.now() + by; } } });`,
  "users.service.ts": `import { defineService } from "moleculer-contracts";
    import { exactly } from "./exactly";
    import { byId, clock } from "./shared";
    export default defineService({
      name: "users",
      version: 2,
      mixins: [clock],
      actions: {
        async card(ctx) {
          return { name: await this.actions.name({ id: "1" }), total: await ctx.call("orders.total", { id: "1" }) };
        },
        name: { params: byId.schema, handler(ctx) { return this.describe(ctx.params.id); } },
        async unmapped() { return { name: await this.actions.name({ id: "1" }), at: this.later(1) }; },
      },
      events: { "order.paid"({ params }) { exactly<{ total: number }>()(params); } },
      methods: {
        describe(id: string) { return id + this.settings.unit.name; },
        card() { return this.actions.card(); },
      },
      async started() {
        exactly<{ name: string; at: number }>()(await this.actions.unmapped());
        exactly<{ name: string; total: number }>()(await this.card());
        exactly<number>()((await this.broker.call("$node.actions")).length);
        // @ts-expect-error
        await this.broker.call("orders.totl");
      },
    });`,
  "orders.service.ts": `import { defineService } from "moleculer-contracts";
    export default defineService({
      name: "orders",
      actions: {
        total: { params: { id: "string", $$strict: "remove" }, handler: (ctx) => ctx.params.id.length },
        owner: (ctx) => ctx.call("v2.users.name", { id: "1" }),
      },
    });`,
  "main.ts": `import { ServiceBroker } from "moleculer";
    import { defineService } from "moleculer-contracts";
    import { ZodValidator } from "moleculer-contracts/zod";
    import { byId } from "./shared";
    import users from "./users.service";
    const broker = new ServiceBroker({ validator: new ZodValidator({ haltOnFirstError: true }) });
    broker.createService(users);
    broker.createService({ name: "plain", actions: { get: { params: byId.schema, handler() {} } } });
    broker.createService(defineService({ name: "inline", started() { this.logger.info(this.fullName); } }));`,
  "exactly.ts": typeTests["define/exactly.ts"],
};

describe.each([
  { moleculer: "0.14", zod: 3 },
  { moleculer: "0.15", zod: 4 },
])("Moleculer $moleculer, Zod $zod", (versions) => {
  test.each(Object.keys(compilers))("the type tests hold on TypeScript %s", (compiler) => {
    const project = createProject(typeTests, { ...versions, packages: ["moleculer-db", "moleculer-web"] });
    expect(project.compile(compiler)).toBe("");
  });

  test.each(Object.keys(compilers))(
    "services that call each other build declarations on TypeScript %s",
    (compiler) => {
      const compilerOptions = {
        ...strictOptions,
        noEmit: false,
        declaration: true,
        rootDir: ".",
        outDir: "out",
      };
      const project = createProject({ ...services, "tsconfig.json": { compilerOptions } }, versions);
      expect(project.compile(compiler)).toBe("");
      const declarations = ["shared", "users.service", "orders.service"].map((name) =>
        project.read(`out/${name}.d.ts`),
      );
      expect(declarations.join()).not.toMatch(/dist\/|node_modules/);
      // A consumer of the declarations alone gets the same types.
      for (const file of Object.keys(services)) if (file !== "exactly.ts") rmSync(project.path(file));
      project.write({
        "tsconfig.json": { compilerOptions: strictOptions },
        "consumer.ts": `import { defineService } from "moleculer-contracts";
        import { exactly } from "./exactly";
        import { clock, schema } from "./out/shared";
        defineService({ name: "consumer", mixins: [clock], actions: {
          ping(ctx) { exactly<string>()(ctx.params.id); exactly<number>()(this.later(1)); return ""; },
          own: { params: schema, handler(ctx) { exactly<string>()(ctx.params.other); return ""; } },
        } });`,
      });
      expect(project.compile(compiler)).toBe("");
    },
  );
});

test.each([
  [4, "zod-3"],
  [3, "zod"],
])("an app on Zod %s uses a shared package's schemas of another Zod", (zod, other) => {
  const project = createProject(
    {
      "shared/index.ts":
        'import { z } from "zod"; export const user = z.object({ age: z.number().default(1) });',
      "exactly.ts": typeTests["define/exactly.ts"],
      "main.ts": `import { defineService, ServiceBroker } from "moleculer-contracts";
        import { ZodParams, ZodValidator } from "moleculer-contracts/zod";
        import type { exactly } from "./exactly";
        import { user } from "./shared";
        const params = new ZodParams({ user }, { strict: true });
        const check: ReturnType<typeof exactly<{ user: { age: number } }>> = () => {};
        const broker = new ServiceBroker({ logger: false, validator: new ZodValidator() });
        broker.createService(defineService({ name: "a", actions: { b: { params, handler(ctx) {
          check(ctx.params);
          return ctx.params;
        } } } }));
        broker.start().then(() => broker.call("a.b", { user: {} })).then((result) => {
          console.log(JSON.stringify(result));
          return broker.stop();
        });`,
    },
    { zod },
  );
  cpSync(`${repository}/node_modules/${other}`, project.path("shared/node_modules/zod"), { recursive: true });
  expect(project.compile()).toBe("");
  expect(project.run("main.ts").stdout).toBe('{"user":{"age":1}}\n');
});
