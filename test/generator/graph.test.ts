import { beforeAll, expect, test } from "vitest";
import { createProject } from "../support/project";

let project;
beforeAll(() => {
  project = createProject({
    "gen-types.json": { inputs: ["services"] },
    "services/api.js": `module.exports = { name: "api", mixins: [require("moleculer-web")], settings: { routes: [{ aliases: { "POST orders": "orders.place" } }] } };`,
    "services/orders.js": `module.exports = { name: "orders", dependencies: ["users", "audit"], actions: {
      async place(ctx) {
        await ctx.call("users.get");
        await ctx.call("tax.rate");
        await this.actions.total();
        await ctx.emit("order.placed");
        await this.broker.sendToChannel("invoices", {});
      },
      total: () => 1,
      count: () => 1,
      purge: (ctx) => ctx.call(ctx.params.name),
    } };`,
    "services/users.js": `module.exports = { name: "users", actions: { get: (ctx) => ctx.call("orders.count"), ban() {} } };`,
    "services/mail.js": `module.exports = { name: 'mail "<b>" \\\\N end', events: { "order.*"(ctx) {} }, channels: { invoices() {} } };`,
    "services/audit.js": `module.exports = { name: "audit", events: { "**"(ctx) {} } };`,
  });
});

const mail = 'mail "<b>" \\N end';

test("the JSON has each edge, the cycles, unknown services and unused actions", () => {
  const { nodes, edges, ...rest } = JSON.parse(project.genTypes("graph", "--format", "json").stdout);
  expect(nodes.filter(({ kind }) => kind !== "service")).toEqual([{ name: "tax", kind: "unknown" }]);
  expect(
    edges.map(
      ({ from, to, kind, names, isInCycle }) =>
        `${from} > ${to} ${kind} [${names}]${isInCycle ? " cycle" : ""}`,
    ),
  ).toEqual([
    "api > orders route [orders.place]",
    "orders > audit dependency []",
    `orders > ${mail} channel [invoices]`,
    `orders > ${mail} event [order.placed]`,
    "orders > tax call [tax.rate]",
    "orders > users call [users.get] cycle",
    "orders > users dependency []",
    "users > orders call [orders.count] cycle",
  ]);
  expect(rest).toEqual({
    cycles: [["orders", "users"]],
    unusedActions: ["orders.purge", "users.ban"],
    dynamicCalls: 1,
  });
});

test("Mermaid is the default, and names stay text in both languages", () => {
  const mermaid = project.genTypes("graph").stdout;
  expect(mermaid).toMatch(/^flowchart LR\n/);
  expect(mermaid).toContain('n2["mail #34;#60;b#62;#34; #92;N end"]:::service');
  expect(mermaid).toContain('n4["tax<br>(unknown)"]:::unknown');
  expect(mermaid).toContain("linkStyle 5,6 stroke:#c62828");
  expect(project.genTypes("graph", "--format", "dot").stdout).toContain(
    'n2 [label="mail \\"<b>\\" \\\\N end"',
  );
});

test("--focus shows one service's neighbours with the action names", () => {
  const lines = project
    .genTypes("graph", "--focus", "users")
    .stdout.split("\n")
    .map((line) => line.trim());
  expect(lines.filter((line) => /^n\d/.test(line))).toEqual([
    'n0["orders"]:::cycle',
    'n1["users"]:::cycle',
    'n0 -->|"get"| n1',
    'n1 -->|"count"| n0',
  ]);
});

test("a wrong service or format is refused with the nearest one", () => {
  expect(project.genTypes("graph", "--focus", "user")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean "users"?'),
  });
  expect(project.genTypes("graph", "--format", "mermad")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean "mermaid"?'),
  });
});

test("in a crowded graph, arrows to a service that all use give way to a count", () => {
  const names = Array.from({ length: 70 }, (_, index) => `s${index}`);
  const crowd = createProject({
    "services/all.js": `module.exports = [${names.map((name) => `{ name: "${name}", actions: { get: (ctx) => { ctx.call("store.get"); } } }`)}, { name: "store", actions: { get() {} } }];`,
  });
  const { stdout } = crowd.genTypes("graph", "services");
  expect(stdout).toContain('["store<br>used by 70"]:::hub');
  expect(stdout).not.toContain("-->");
});
