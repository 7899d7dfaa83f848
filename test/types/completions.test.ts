import ts from "typescript-6";
import { beforeAll, expect, test } from "vitest";
import { createProject, strictOptions } from "../support/project";
import { shop } from "./contracts";

let complete = (_line) => [];

beforeAll(() => {
  const project = createProject({ "shop.gen.ts": shop });
  const file = project.path("app.ts");
  let text = "";
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCurrentDirectory: () => project.root,
    getCompilationSettings: () => ts.convertCompilerOptionsFromJson(strictOptions, project.root).options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file, project.path("shop.gen.ts")],
    getScriptVersion: (name) => (name === file ? text : ""),
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === file ? text : ts.sys.readFile(name)),
  });
  /** The names offered at the ^ in a line of code. */
  complete = (line) => {
    const marked = `import { type Context, defineService, type GatewayRoute, type ServiceSchemaFor } from "moleculer-contracts"; declare const ctx: Context; ${line}`;
    text = marked.replace("^", "");
    const entries = service.getCompletionsAtPosition(file, marked.indexOf("^"), {})?.entries ?? [];
    return entries.map((entry) => entry.name).sort();
  };
});

const own = (names) => names.filter((name) => !name.startsWith("$"));

test.each([
  `ctx.call("^")`,
  `ctx.call("v1.us^")`,
  `ctx.call("v1.users.^")`,
  `ctx.call("orders.count^", { userId: "1" })`,
  `ctx.broker.call("^", {})`,
  `ctx.mcall([{ action: "^" }])`,
  `ctx.mcall({ a: { action: "v1.users.list" }, b: { action: "^" } })`,
])("%s offers every action", (line) => {
  const names = complete(line);
  expect(own(names)).toEqual(["files.read", "orders.count", "v1.users.get", "v1.users.list"]);
  expect(names).toContain("$node.health");
});

test.each([`ctx.emit("^")`, `ctx.broadcast("user.^", {})`])("%s offers every event", (line) => {
  expect(own(complete(line))).toEqual(["user.created", "user.deleted"]);
});

test.each([
  [`ctx.call("v1.users.get", { ^ })`, ["id", "withOrders"]],
  [`ctx.call("v1.users.get", { id: "1", ^ })`, ["withOrders"]],
  [`ctx.call("v1.users.list", { ^ })`, ["limit"]],
  [`ctx.call("files.read", { ^ })`, ["path"]],
  [`ctx.mcall([{ action: "orders.count", params: { ^ } }])`, ["userId"]],
  [`ctx.emit("user.created", { ^ })`, ["id", "name"]],
  [`ctx.call("v1.users.get", { id: "1" }).then((user) => user.^)`, ["id", "name"]],
  [`const s: ServiceSchemaFor<"v1.users"> = { name: "users", version: 1, actions: { ^ } }`, ["get", "list"]],
])("%s offers %j", (line, names) => {
  expect(complete(line)).toEqual(names);
});

const action = (options) =>
  `defineService({ name: "s", actions: { a: { params: { id: "string", at: { $$type: "object", x: "number" } }, ${options}, handler: (ctx) => 1 } } })`;

test.each([
  [action(`cache: { keys: ["^"] }`), ["#$cache", "at", "at.x", "id"]],
  [action(`strategy: "^"`), ["CpuUsage", "Latency", "Random", "RoundRobin", "Shard"]],
  [action(`strategy: "CpuUsage", strategyOptions: { ^ }`), ["lowCpuUsage", "sampleCount"]],
  [action(`strategy: "Shard", strategyOptions: { shardKey: "^" }`), ["#$cache", "at", "at.x", "id"]],
  [`defineService({ name: "s", dependencies: ["^"] })`, ["$node", "files", "orders", "v1.users"]],
  [`ctx.broker.waitForServices("^")`, ["$node", "files", "orders", "v1.users"]],
])("%s offers %j", (line, names) => {
  expect(complete(line)).toEqual(names);
});

test.each([`whitelist: ["^"]`, `aliases: { "GET a": "^" }`])("a route's %s offers actions", (entry) => {
  expect(complete(`const route: GatewayRoute = { ${entry} }`)).toContain("v1.users.get");
});
