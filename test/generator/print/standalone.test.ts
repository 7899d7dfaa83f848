import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../../generator";
import { createProject } from "../../support/project";
import { exactly, lightOptions, shop } from "../../support/shop";

const contractsOf = (project, options = {}) =>
  generate({ inputs: ["src/services"], cwd: project.root, ...options });
const users = (actions, imports = "") => ({
  "tsconfig.json": { compilerOptions: lightOptions },
  "src/services/users.service.ts": `${imports} export default { name: "users", actions: { ${actions} } };`,
});

test("another repository calls both sets of services, with a service and an event in common", () => {
  const standalone = contractsOf(createProject(shop), { standalone: true });
  expect(standalone.diagnostics).toEqual([]);
  expect(standalone.text.match(/from ".*"/g)).toEqual(['from "node:stream"', 'from "moleculer-contracts"']);

  const other = createProject({
    "src/shop.gen.ts": standalone.text,
    "src/services/shop.service.ts": `
      import type { Context } from "moleculer-contracts";
      export default {
        name: "shop",
        actions: { latest: async (ctx: Context) => (await ctx.call("shop.order", { id: "1" })).status },
        events: { "order.paid"(ctx: Context<{ id: string; coupon?: string }>) {} },
      };`,
    "src/main.ts": `
      import { ServiceBroker } from "moleculer-contracts";
      ${exactly}
      export async function main(broker: ServiceBroker) {
        exactly<"open" | "paid">()(await broker.call("shop.latest"));
        const order = await broker.call("shop.order", { id: "1" });
        exactly<{ sku: string; amount: number }[]>()(order.lines);
        exactly<{ currency: string; factor: number }>()((await broker.call("shop.quote")).rate);
        exactly<Date>()((await broker.call("shop.shelf")).below[0].built);
        const { tags, refusal } = await broker.call("shop.odd");
        exactly<string[]>()(tags);
        exactly<string | undefined>()(refusal.message);
        await broker.emit("order.paid", { id: "1", at: new Date(), coupon: "a" });
        // @ts-expect-error The other repository's listener needs \`at\`.
        await broker.emit("order.paid", { id: "1" });
        // @ts-expect-error This one's needs a string.
        await broker.emit("order.paid", { id: "1", at: new Date(), coupon: 1 });
        // @ts-expect-error
        await broker.call("shop.order", { id: 1 });
        // @ts-expect-error It is protected.
        await broker.call("shop.inside", { at: new Date() });
      }`,
  });
  const own = contractsOf(other);
  expect(own.diagnostics).toEqual([]);
  expect(own.text).not.toContain("shelf");
  other.write({ "src/contracts.gen.ts": own.text });
  expect(other.compile()).toBe("");
  expect(other.compile("5.4")).toBe("");
});

test("a standalone file and a project's own contracts never replace each other by a slip", () => {
  const project = createProject(users("get: () => 1"));
  const own = contractsOf(project).text;
  const standalone = contractsOf(project, { standalone: true }).text;
  const runOver = (text, ...args) => {
    project.write({ "src/contracts.gen.ts": text });
    const { status, stderr } = project.genTypes("src/services", ...args);
    return [status, /other-contracts/.test(stderr), project.read("src/contracts.gen.ts")];
  };
  expect(runOver(own, "--standalone")).toEqual([2, true, own]);
  const foreign = standalone.replace("users:", "billing:");
  expect(runOver(foreign)).toEqual([2, true, foreign]);
  expect(runOver(standalone)).toEqual([0, false, own]);
});

test("neither kind of file is input to the other", () => {
  const sources = (result, more) =>
    users(
      `get: () => ${result},
      byName: () => ({}) as ActionResult<"users.get">,
      byImport: () => ({}) as ReturnType<ActionsMapping["users"]["get"]>, ${more}`,
      `import type { ActionsMapping } from "../contracts.gen"; import type { ActionResult } from "moleculer-contracts";`,
    );
  const project = createProject(sources('"a"', "gone: () => 1"));
  const out = join(mkdtempSync(join(process.env.TEST_SCRATCH, "away-")), "users.gen.ts");
  project.write({ "src/contracts.gen.ts": contractsOf(project).text });
  project.write({
    "src/copy.gen.ts": contractsOf(project, { standalone: true, out }).text,
    ...sources("true", ""),
  });

  for (const options of [{}, { standalone: true, out }]) {
    const { model, diagnostics } = contractsOf(project, options);
    expect(model.services[0].actions.map((action) => action.result.name)).toEqual([
      "boolean",
      "boolean",
      "boolean",
    ]);
    expect(diagnostics.map(({ code }) => code)).toEqual(options.standalone ? [] : ["standalone-included"]);
  }
});

test("a base type that does not resolve is reported", () => {
  const project = createProject({
    "src/model.ts": `import { Entity } from "not-installed"; interface Named extends Entity {} export interface User extends Named { id: string }`,
    ...users('get: () => ({}) as import("../model").User'),
  });
  expect(contractsOf(project, { standalone: true }).diagnostics).toMatchObject([
    {
      code: "unresolved-type",
      message: expect.stringContaining("The result of users.get extends a type that does not resolve"),
    },
  ]);
});
