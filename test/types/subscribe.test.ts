import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compilers, createProject, moleculerVersions, repository, strictOptions } from "../support/project";

const compilerOptions = { ...strictOptions, noEmit: false, declaration: true, rootDir: "src", outDir: "out" };

const files = {
  "tsconfig.json": { compilerOptions, include: ["src"] },
  "src/exactly.ts": readFileSync(join(repository, "test-d/define/exactly.ts"), "utf8"),
  "src/services/users.service.ts": `import { defineService } from "moleculer-contracts";
    export default defineService({
      name: "users",
      emits: { "user.created": { name: "string" }, "user.deleted": { id: "number" } },
    });`,
  "src/watching.ts": `import { defineMixin, Subscriptions } from "moleculer-contracts";
    export const watching = defineMixin({ mixins: [Subscriptions] });`,
  "src/services/mail.service.ts": `import { defineService, Subscriptions } from "moleculer-contracts";
    import { exactly } from "../exactly";
    export default defineService({
      name: "mail",
      mixins: [Subscriptions],
      settings: { from: "shop" },
      actions: {
        watch: {
          params: { id: "string" },
          handler(ctx) {
            return this.subscribe("user.created", (event) => exactly<{ name: string }>()(event.params), ctx.params.id);
          },
        },
        forget() { return this.unsubscribe("user.created"); },
      },
      created() {
        this.subscribe("user.*", function (ctx) {
          exactly<{ name: string } | { id: number }>()(ctx.params);
          if (ctx.eventName === "user.deleted") exactly<{ id: number }>()(ctx.params);
          exactly<string>()(this.settings.from);
        });
        // @ts-expect-error
        this.subscribe("usr.*", () => {});
        // @ts-expect-error
        this.subscrbe("user.*", () => {});
      },
    });`,
  "src/services/nested.service.ts": `import { defineService } from "moleculer-contracts";
    import { exactly } from "../exactly";
    import { watching } from "../watching";
    export default defineService({
      name: "nested",
      mixins: [watching],
      started() { this.subscribe("user.deleted", ({ params }) => exactly<{ id: number }>()(params)); },
    });`,
  "src/services/plain.service.ts": `import { type Service, Subscriptions } from "moleculer-contracts";
    import { exactly } from "../exactly";
    export default {
      name: "plain",
      mixins: [Subscriptions],
      actions: { forget() { return this.unsubscribe("user.deleted"); } },
      started() {
        this.subscribe("user.deleted", ({ params }) => exactly<{ id: number }>()(params));
      },
    } satisfies Record<string, any> & ThisType<Service & Subscriptions>;`,
  "src/services/classy.service.ts": `import { Service, type ServiceBroker, type Subscribe, Subscriptions } from "moleculer-contracts";
    import { exactly } from "../exactly";
    export default class Classy extends Service {
      declare subscribe: Subscribe;
      constructor(broker: ServiceBroker) {
        super(broker);
        this.parseServiceSchema({ name: "classy", mixins: [Subscriptions], actions: { watch: this.watch } });
      }
      watch() { return this.subscribe("user.deleted", ({ params }) => exactly<{ id: number }>()(params)); }
    }`,
  "src/main.ts": `import { defineService, ServiceBroker } from "moleculer-contracts";
    import { exactly } from "./exactly";
    import mail from "./services/mail.service";
    import plain from "./services/plain.service";
    const broker = new ServiceBroker();
    broker.createService(mail);
    broker.createService(plain);
    exactly<Promise<string>>()(broker.call("mail.watch", { id: "1" }));
    exactly<Promise<boolean>>()(broker.call("mail.forget"));
    exactly<Promise<boolean>>()(broker.call("plain.forget"));
    exactly<Promise<string>>()(broker.call("classy.watch"));
    // @ts-expect-error
    defineService({ name: "without", started() { this.subscribe("user.*", () => {}); } });`,
};

describe.each(Object.keys(moleculerVersions))("on Moleculer %s", (moleculer) => {
  test("generated events type the subscriptions, and a service's declarations can be emitted", () => {
    const project = createProject(files, { moleculer });
    expect(project.genTypes("src/services", "--strict")).toMatchObject({ status: 0, stderr: "" });
    for (const version of Object.keys(compilers)) {
      expect(project.compile(version), `TypeScript ${version}`).toBe("");
      expect(project.read("out/services/mail.service.d.ts")).not.toMatch(/node_modules|\/dist\//);
    }
  });
});
