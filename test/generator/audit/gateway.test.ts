import { expect, test } from "vitest";
import { createProject } from "../../support/project";
import { auditOf, expectedIn, foundIn, messagesOf } from "./support";

/** Each route, and a request that it is meant to serve. */
const routes = [
  [`aliases: { "GET x": "users.list" }`, "x"],
  [`aliases: { "GET x": "users.lst" }`, "x", "error bad-alias"],
  [`aliases: { "GET x": "users.inner" }`, "x", "error bad-alias"],
  [`aliases: { "GET x": "users.hidden" }`, "x", "error bad-alias"],
  [`aliases: { "GET x": "billing.list" }`, "x", "warning unknown-service"],
  [`aliases: { "GET x": "$node.list" }`, "x"],
  [`aliases: { "GET x": [(req, res, next) => next(), "users.list"] }`, "x"],
  [`aliases: { "GET x": [(req, res, next) => next(), "users.lsit"] }`, "x", "error bad-alias"],
  [`aliases: { "GET x": { action: "users.all" } }`, "x", "error bad-alias"],
  [`aliases: { "GET x": "call:users.list" }`, "x"],
  [`aliases: { "GET x": "stream:users.upload" }`, "x", "error bad-alias"],
  [`aliases: { "GET x": (req, res) => res.end() }`, "x"],
  [`aliases: { "GET x": "users.list" }, whitelist: ["users.get"]`, "x", "error bad-alias"],
  [`aliases: { "REST x": { action: "users", only: ["list", "get"] } }`, "x/1"],
  [`aliases: { "REST x": { action: "posts", only: ["list", "get"] } }`, "x/1", "error bad-alias"],
  [`aliases: { "REST x": "posts" }`, "x/1", "warning bad-alias"],
  [`aliases: { "REST x": "vault" }`, "x", "error bad-alias"],
  [`whitelist: ["**"]`, "users/list"],
  [`whitelist: ["users.*"]`, "users/list"],
  [`whitelist: [/^users\\./]`, "users/list"],
  [`whitelist: ["users.lst"]`, "users/list", "error bad-whitelist"],
  [`whitelist: ["users.inner"]`, "users/inner", "error bad-whitelist"],
  [`whitelist: ["users.x*"]`, "users/list", "error bad-whitelist"],
  [`whitelist: ["vault.*"]`, "vault/list", "error bad-whitelist"],
  [`whitelist: ["user.*"]`, "users/list", "warning unknown-service"],
  [`whitelist: [/^people\\./]`, "users/list", "warning bad-whitelist"],
];

const files = {
  "tsconfig.json": null,
  "services/others.js": `const handler = () => "ok";
    exports.users = { name: "users", actions: { list: handler, get: handler, inner: { visibility: "public", handler }, hidden: { visibility: "private", handler } } };
    exports.posts = { name: "posts", actions: { list: handler } };
    exports.vault = { name: "vault", actions: { list: { visibility: "protected", handler } } };
    exports.lookalike = { name: "router", actions: {}, settings: { routes: [{ aliases: { home: "users.home" } }] } };`,
  "services/api.service.js": `module.exports = { name: "api", mixins: [require("moleculer-web")],
  settings: { ip: "127.0.0.1", port: 0, routes: [
${routes.map(([options, , label], index) => `{ path: "/r${100 + index}", ${options} },${label ? ` // ${label}` : ""}`).join("\n")}
  ] },
  actions: {
    extend: (ctx) => ctx.call("api.addRoute", { route: { path: "/added", aliases: { "GET x": "users.lost" } } }), // error bad-alias
  },
};`,
  "run.js": `const broker = new (require("moleculer").ServiceBroker)({ logger: false });
for (const schema of Object.values(require("./services/others"))) broker.createService(schema);
const api = broker.createService(require("./services/api.service"));
broker.start().then(async () => {
  await broker.call("api.extend");
  const served = [];
  for (const path of JSON.parse(process.argv[2])) served.push((await fetch("http://127.0.0.1:" + api.server.address().port + path, { headers: { connection: "close" } })).ok);
  console.log(JSON.stringify(served));
}).finally(() => broker.stop());`,
};

test("the routes that audit reports are those that a gateway does not serve", () => {
  const project = createProject(files, { packages: ["moleculer-web"] });
  const report = auditOf(project);
  expect(foundIn(files, report)).toEqual(expectedIn(files));
  expect(messagesOf(report)).toContain('Did you mean "users.*"?');

  const paths = [...routes.map(([, request], index) => `/r${100 + index}/${request}`), "/added/x"];
  const served = JSON.parse(project.node(["run.js", JSON.stringify(paths)]).stdout);
  expect(served).toEqual([...routes.map(([, , label]) => !label), false]);
});
