import { expect, test } from "vitest";
import { generateProject } from "../../support/generate";
import { createProject } from "../../support/project";

const gateway = (routes) =>
  `module.exports = { name: "api", mixins: [require("moleculer-web")], settings: { routes: ${routes} } };`;

const pathsOf = ({ openapi }) =>
  Object.entries(JSON.parse(openapi.text).paths).map(([path, item]) => `${Object.keys(item)} ${path}`);

test("the file is written, checked, and never put over a foreign one", () => {
  const users = (result) => `module.exports = { name: "users", actions: { me: () => ${result} } };`;
  const project = createProject({
    "gen-types.json": { inputs: ["services"], openapi: "openapi.json" },
    "services/api.js": gateway('[{ aliases: { "GET me": "users.me" } }]'),
    "services/users.js": users("1"),
    "theirs.json": { openapi: "3.1.0" },
  });
  expect(project.genTypes().stdout).toContain("and openapi.json");
  expect(project.genTypes("--check").status).toBe(0);
  project.write({ "services/api.js": gateway('[{ aliases: { "GET you": "users.me" } }]') });
  expect(project.genTypes("--check")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("openapi.json is out of date"),
  });
  project.genTypes();
  expect(Object.keys(JSON.parse(project.read("openapi.json")).paths)).toEqual(["/you"]);
  expect(project.genTypes("--openapi", "theirs.json")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("foreign-output"),
  });
  expect(project.read("theirs.json")).toBe('{"openapi":"3.1.0"}');
  expect(project.genTypes("--schemas", "openapi.json").status).toBe(2);
});

test.each([3, 4])("a param that no text can satisfy is a warning, on Zod %i too", (zod) => {
  const result = generateProject(
    {
      "services/api.js": gateway(`[{ aliases: {
        "GET a": "n.plain",
        "GET b/:n": "n.plain",
        "POST c": "n.plain",
        "GET d": "n.converted",
        "GET e": "n.coerced",
        "GET f": "n.zod",
        "g": "n.plain",
      } }]`),
      "services/n.ts": `import { z } from "zod";
        export default { name: "n", actions: {
          plain: { params: { n: "number" }, handler: () => 1 },
          converted: { params: { n: "number|convert", on: "boolean|convert", at: "date|convert" }, handler: () => 1 },
          coerced: { params: z.object({ n: z.coerce.number() }), handler: () => 1 },
          zod: { params: z.object({ on: z.boolean().optional() }), handler: () => 1 },
        } };`,
    },
    { openapi: "openapi.json", environment: { zod } },
  );
  expect(result.warnings).toEqual([2, 3, 7].map((line) => `services/api.js:${line} unreachable-param`));
  expect(pathsOf(result)).toContain("delete,patch,post,put /g");
});

test("what cannot be read is a warning at its place, and the rest is described", () => {
  const result = generateProject(
    {
      "services/api.js": gateway(`[
        { path: "/a", aliases: { "GET one": "users.me", "GET two": globalThis.chosen, "GET (.*)": "users.me" } },
        require("routes-from-a-package").route(),
        { path: "/b", onAfterCall: (ctx, route, req, res, data) => ({ data }), aliases: { "GET one": "users.me" } },
        { path: "/c", whitelist: ["posts.*"], aliases: { "GET barred": "users.me", "GET remote": "posts.list" } },
        { path: "/d", aliases: { "GET gone": "users.gone", "GET hidden": { action: "users.me", openapi: false } } },
      ]`),
      "services/users.js": 'module.exports = { name: "users", actions: { me: () => 1 } };',
    },
    { openapi: "openapi.json" },
  );
  expect(result.warnings.filter((each) => each.endsWith("unreadable-route"))).toEqual(
    [2, 2, 3, 4].map((line) => `services/api.js:${line} unreadable-route`),
  );
  expect(pathsOf(result)).toEqual(["get /a/one", "get /b/one", "get /c/remote"]);
  expect(JSON.parse(result.openapi.text).paths["/b/one"].get.responses[200].content).toEqual({
    "application/json": { schema: {} },
  });
});

test.each([
  ["Object.assign(data, { at: 1 }); return data;", false],
  ["stamp(data); return data;", false],
  ["this.stamp(data); return data;", false],
  ["const body = data; delete body.id; return data;", false],
  ["data = { data }; return data;", false],
  ["if (req.raw) return data;", false],
  ["console.log(data); return data;", true],
  ["res.setHeader('X-Count', `${data.id}`); return data;", true],
  ["idOf(data); ctx.emit('served', data); return data;", true],
])("an onAfterCall that does `%s` keeps the result's type: %s", (body, isKept) => {
  const result = generateProject(
    {
      "services/api.js": `const stamp = (body) => { body.at = 1; };
        const idOf = (body) => body.id;
        module.exports = {
          name: "api",
          mixins: [require("moleculer-web")],
          methods: { stamp(body) { body.at = 1; } },
          settings: { routes: [{ aliases: { "GET me": "users.me" }, onAfterCall(ctx, route, req, res, data) { ${body} } }] },
        };`,
      "services/users.js": 'module.exports = { name: "users", actions: { me: () => ({ id: 1 }) } };',
    },
    { openapi: "openapi.json" },
  );
  const { schema } = JSON.parse(result.openapi.text).paths["/me"].get.responses[200].content[
    "application/json"
  ];
  expect(schema.required).toEqual(isKept ? ["id"] : undefined);
  expect(result.warnings.some((each) => each.endsWith("unreadable-route"))).toBe(!isKept);
});

test("a hook that hands the request to a helper may convert its params, and a path has no deep objects", () => {
  const result = generateProject(
    {
      "services/api.js": gateway(`[
        { path: "/a", aliases: { "GET :id": "users.get" }, onBeforeCall(ctx, route, req) { require("./convert")(req); } },
        { path: "/b", aliases: { "GET :id": "users.get" }, onBeforeCall(ctx, route, req) { ctx.meta.ip = req.headers.ip; } },
        { path: "/c", aliases: { "GET :filter": "users.find" }, use: [(req, res, next) => { req.$params.filter = {}; next(); }] },
      ]`),
      "services/users.js": `module.exports = { name: "users", actions: {
        get: { params: { id: "number" }, handler: () => 1 },
        find: { params: { filter: "object" }, handler: () => 1 },
      } };`,
    },
    { openapi: "openapi.json" },
  );
  expect(result.warnings).toEqual(["services/api.js:3 unreachable-param"]);
  expect(JSON.parse(result.openapi.text).paths["/c/{filter}"].get.parameters).toEqual([
    { name: "filter", in: "path", required: true, schema: expect.any(Object) },
  ]);
});

test("@moleculer/database's routes take the name of the primary key", () => {
  const result = generateProject(
    {
      "services/api.js": gateway('[{ autoAliases: true, whitelist: ["posts.*"] }]'),
      "services/posts.js": `module.exports = {
        name: "posts",
        mixins: [require("@moleculer/database").Service({})],
        settings: { rest: "/blog", fields: { slug: { type: "string", primaryKey: true }, title: "string" } },
      };`,
    },
    { openapi: "openapi.json" },
  );
  expect(pathsOf(result)).toEqual([
    "get,post /blog",
    "get /blog/all",
    "get /blog/count",
    "delete,get,patch,put /blog/{slug}",
  ]);
});
