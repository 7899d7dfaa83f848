import { describe, expect, onTestFinished, test } from "vitest";
import { generateProject } from "../support/generate";
import { redisUrl } from "../support/processes";
import { compilers } from "../support/project";
import { startEditor } from "./lsp/support";

const services = {
  "services/billing.ts": `import { type Context, defineService } from "moleculer-contracts";
    const mixin = { channels: { replaced(payload: { never: true }) {} } };
    export default defineService({
      name: "billing",
      mixins: [mixin],
      channels: {
        /** An order that is paid for. */
        async "order.paid"(payload: { id: string; cents: number }) {
          console.log("billing", payload.cents);
        },
        refunds: {
          name: "order.refunded",
          context: true,
          handler(ctx: Context<{ id: string }>) {
            console.log("refund", ctx.params.id.toUpperCase());
          },
        },
      },
    });`,
  "services/mail.ts": `import { defineService } from "moleculer-contracts";
    export default defineService({
      name: "mail",
      methods: { subject: (id: string) => "Order " + id },
      channels: {
        "order.paid": { group: "mailers", handler(payload) { console.log("mail", this.subject(payload.id)); } },
        "order.refunded": { context: true, handler(ctx) { console.log("mail", ctx.params.id); } },
        pings() {},
      },
    });`,
};

const exactly = `type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  const exactly = <A>() => <B>(value: B, ...wrong: Same<A, B> extends true ? [] : [never]) => value;`;

const uses = `import * as Moleculer from "moleculer";
  import { type ChannelsMapping, type Context, type Dynamic, defineService, ServiceBroker } from "moleculer-contracts";
  ${exactly}
  type Paid = { id: string; cents: number };
  exactly<"order.paid" | "order.refunded" | "pings">()({} as keyof ChannelsMapping);
  const broker = new ServiceBroker();
  exactly<Promise<void>>()(broker.sendToChannel("order.paid", { id: "1", cents: 2 }, { xaddMaxLen: 10 }));
  broker.sendToChannel(String(1) as Dynamic, 5);
  // @ts-expect-error
  broker.sendToChannel("order.payed", { id: "1", cents: 2 });
  // @ts-expect-error
  broker.sendToChannel("order.paid", { id: "1" });
  export const plain: Moleculer.ServiceBroker = broker;
  export const schema: Moleculer.ServiceSchema = { name: "a", actions: { get: (ctx: Context<{ id: string }>) => ctx.params.id } };
  export const service = defineService({
    name: "log",
    actions: {
      // @ts-expect-error
      refund(ctx) { return ctx.broker.sendToChannel("order.refunded", { id: 1 }); },
    },
    channels: {
      "order.paid"(payload) { exactly<Paid>()(payload); },
      "order.refunded": { context: true, handler(ctx) { exactly<{ id: string }>()(ctx.params); } },
      other: { handler(payload) { exactly<unknown>()(payload); } },
    },
  });
  export const unrelated = defineService({ name: "chat", channels: ["general"] });`;

test("a channel's payload is what its handlers state, and a service's channels replace its mixin's", () => {
  const { model, text, warnings, schemas } = generateProject(services, { schemas: "schemas.json" });
  expect(warnings).toEqual([]);
  expect(model.channels.map(({ name }) => name)).toEqual(["order.paid", "order.refunded", "pings"]);
  expect(text).toContain('"order.paid": { id: string; cents: number };');
  expect(text).toContain("An order that is paid for.");
  expect(JSON.parse(schemas.text).channels["order.refunded"].payload).toMatchObject({ required: ["id"] });
});

describe.each(["0.14", "0.15"])("on Moleculer %s", (moleculer) => {
  test("sendToChannel and the handlers are typed", () => {
    const { project } = generateProject(services, { environment: { moleculer } });
    project.write({ "uses.ts": uses });
    for (const compiler of Object.keys(compilers)) expect(project.compile(compiler)).toBe("");
  });

  test("a project that declares sendToChannel itself still compiles", () => {
    const { project } = generateProject(services, { environment: { moleculer } });
    const declarations = {
      "sendToChannel(name: string, payload: any, opts?: object): Promise<void>": "// @ts-expect-error",
      "sendToChannel: (name: string, payload: unknown) => Promise<string>": "",
    };
    for (const [member, refusal] of Object.entries(declarations)) {
      project.write({
        "uses.ts": `import * as Moleculer from "moleculer";
          import { type Context, ServiceBroker } from "moleculer-contracts";
          declare module "moleculer" { interface ServiceBroker { ${member} } }
          export const plain: Moleculer.ServiceBroker = new ServiceBroker();
          export const schema: Moleculer.ServiceSchema = { name: "a", actions: { get: (ctx: Context) => ctx.id } };
          new ServiceBroker().sendToChannel("order.paid", { id: "1", cents: 2 });
          ${refusal}
          new ServiceBroker().sendToChannel("elsewhere", {});`,
      });
      expect(project.compile()).toBe("");
    }
  });
});

test("a standalone file types the senders of another repository", () => {
  const { text } = generateProject(services, { standalone: true });
  const { project } = generateProject({
    "billing.gen.ts": text,
    "services/shop.ts": `import { defineService } from "moleculer-contracts";
      export default defineService({ name: "shop", actions: { pay: (ctx) => { ctx.broker.sendToChannel("order.paid", { id: "1" }); } } });`,
  });
  expect(project.compile()).toMatch(/shop\.ts.*TS2[\s\S]*'cents'/);
  expect(project.genTypes("audit", "services").stderr).toMatch(/missing-payload.*"cents"/);
});

test("audit judges what is sent to a channel, and a consumer's name", () => {
  const { project, warnings } = generateProject({
    "services/a.js": `module.exports = { name: "a", channels: {
      /** @param {{ user: { id: string } }} payload */
      "user.joined"(payload) { return payload.user.id; },
      "user.removd"() {},
    }, started() {
      this.broker.sendToChannel("user.joined", {});
      this.broker.sendToChannel("user.joind", { user: { id: "1" } });
      this.broker.sendToChannel("user.removed", {});
      this.broker.sendToChannel("user.joined", { user: { id: "1" } });
    } };`,
  });
  expect(warnings).toEqual(["services/a.js:4 unemitted-event"]);
  const { diagnostics } = JSON.parse(project.genTypes("audit", "services", "--json").stdout);
  expect(diagnostics.map(({ line, code, severity }) => `${line} ${severity} ${code}`)).toEqual([
    "4 warning unemitted-event",
    "6 error missing-payload",
    "7 warning unheard-event",
    "8 warning unheard-event",
  ]);
});

test("diff and --check see a channel change", () => {
  const { project, text } = generateProject(services);
  project.write({
    "services/billing.ts": services["services/billing.ts"].replace("cents: number", "cents: string"),
    "services/mail.ts": services["services/mail.ts"].replace("pings", "pongs"),
  });
  expect(project.genTypes("services", "--check").stderr).toContain(
    "changed: channel order.paid; new: channel pongs; gone: channel pings",
  );
  project.genTypes("services");
  project.write({ "old.gen.ts": text });
  const { breaking, safe } = JSON.parse(
    project.genTypes("diff", "old.gen.ts", "contracts.gen.ts", "--json").stdout,
  );
  const listed = (changes) => changes.map(({ kind, name, change }) => `${kind} ${name} ${change}`);
  expect(listed(breaking)).toEqual(["channel order.paid changed", "channel pings removed"]);
  expect(listed(safe)).toEqual(["channel pongs added"]);
});

test("the editor finds a channel's handlers, and renames it everywhere", async () => {
  const sender =
    'module.exports = { name: "shop", started() { this.broker.sendToChannel("order.paid", {}); } };';
  const editor = await startEditor({ ...services, "services/shop.service.js": sender });
  onTestFinished(() => editor.stop());
  const at = ["services/shop.service.js", '"order.pa‸id"'];
  const filesOf = (uris) => uris.map((uri) => uri.split("/").at(-1)).sort();
  await editor.type(at[0]);
  const { changes } = await editor.ask("rename", ...at, { newName: "order.settled" });
  expect(filesOf(Object.keys(changes))).toEqual(["billing.ts", "mail.ts", "shop.service.js"]);
  expect(filesOf((await editor.ask("definition", ...at)).map(({ uri }) => uri))).toEqual([
    "billing.ts",
    "mail.ts",
  ]);
  expect((await editor.ask("hover", ...at)).contents.value).toContain(
    "channel order.paid: { id: string; cents: number }",
  );
});

test.skipIf(!redisUrl)("over Redis, each handler gets what its type says", () => {
  const { project } = generateProject(
    {
      ...services,
      "main.ts": `import { ServiceBroker } from "moleculer-contracts";
        import billing from "./services/billing";
        import mail from "./services/mail";
        const { Middleware } = require("@moleculer/channels");
        const adapter = { type: "Redis", options: { redis: process.argv[2] } };
        const broker = new ServiceBroker({ logger: false, middlewares: [Middleware({ adapter })] });
        broker.createService(billing);
        broker.createService(mail);
        const { log } = console;
        let left = 4;
        console.log = (...words) => { log(...words); if (--left === 0) process.exit(0); };
        broker.start().then(async () => {
          await broker.sendToChannel("order.paid", { id: "a1", cents: 250 });
          await broker.sendToChannel("order.refunded", { id: "a1" });
        });`,
    },
    { environment: { packages: ["@moleculer/channels"] } },
  );
  expect(project.compile()).toBe("");
  const { stdout } = project.run("main.ts", redisUrl);
  expect(stdout.trim().split("\n").sort()).toEqual(["billing 250", "mail Order a1", "mail a1", "refund A1"]);
});
