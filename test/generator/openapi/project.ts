/** Services that use each way in which a gateway comes by a route. `gateway` names the package. */
export const filesFor = (gateway) => ({
  "services/api.js": `module.exports = {
    name: "api",
    mixins: [require("moleculer-web")],
    settings: {
      ip: "127.0.0.1",
      port: 0,
      path: "/v1",
      openapi: { info: { title: "Shop" } },
      routes: [
        {
          path: "/shop",
          bodyParsers: { json: true, urlencoded: { extended: true } },
          onAfterCall: (ctx, route, req, res, data) => data,
          aliases: {
            "REST users": { action: "users", only: ["list", "get", "create", "remove"] },
            "GET me": [(req, res, next) => next(), "users.me"],
            "PUT users/:id/name": { action: "users.rename" },
            "ping": "users.me",
            "GET health"(req, res) { res.end("ok"); },
            "GET ${gateway === "moleculer-web" ? "greet/:name?" : "greet{/:name}"}": "users.greet",
            "POST avatar": { type: "multipart", action: "files.save", busboyConfig: { limits: { files: 1 } } },
            "POST files": "multipart:files.save",
            "PUT files/:name": "stream:files.save",
            "GET files/:name": "files.get",
          },
        },
        { path: "/auto", autoAliases: true, whitelist: ["posts.*", /^v2\\./] },
        { path: "/split", mergeParams: false, aliases: { "POST echo/:id": "users.echo" } },
        { path: "/rpc", whitelist: ["users.m*", "users.secret", "users.echo"], blacklist: ["*.echo"] },
      ],
    },
  };`,
  "services/users.js": `/** @typedef {{ id: string, name: string, since: Date }} User */
    /** @returns {User} */
    const user = (id = "1") => ({ id, name: "Ann", since: new Date() });
    module.exports = { name: "users", actions: {
      list: {
        params: { limit: "number|convert|optional|max:50", tags: "string[]|optional", where: { type: "object", optional: true, props: { name: "string" } } },
        handler: () => [user()],
      },
      /**
       * Finds a user.
       *
       * By the id.
       */
      get: { params: { id: "string" }, openapi: { tags: ["People"], parameters: [{ name: "id", in: "path", example: "7" }] }, handler: (ctx) => user(ctx.params.id) },
      create: { params: { name: "string|min:2" }, handler(ctx) { ctx.meta.$statusCode = 201; return user(); } },
      remove: { params: { id: "string" }, handler() {} },
      rename: { params: { id: "string", name: "string" }, handler: (ctx) => ({ name: ctx.params.name }) },
      greet: { params: { name: "string|optional" }, responseType: "text/plain", handler: (ctx) => "Hi " + ctx.params.name },
      echo: {
        params: { params: { $$type: "object", id: "string" }, query: { $$type: "object", q: "string" }, body: { $$type: "object", n: "number" } },
        handler: (ctx) => ctx.params.body.n,
      },
      me: () => user(),
      secret: { visibility: "public", handler: () => 1 },
    } };`,
  "services/files.js": `module.exports = { name: "files", actions: {
    async save(ctx) { for await (const _ of ctx.stream ?? ctx.params); return { isSaved: true }; },
    get: () => Buffer.from("bytes"),
  } };`,
  "services/posts.js": `module.exports = { name: "posts", mixins: [require("moleculer-db")], settings: { entityValidator: { title: "string" } } };`,
  "services/stock.js": `module.exports = { name: "stock", version: 2, actions: {
    count: { rest: ["GET /count", { method: "POST" }], handler: () => 1 },
    old: { rest: { method: "GET", fullPath: "/v1/auto/legacy" }, handler: () => 1 },
    based: { rest: { method: "GET", basePath: "/other", path: "/x" }, handler: () => 1 },
    hidden: { rest: "GET /hidden", visibility: "public", handler: () => 1 },
  } };`,
  "main.js": `const broker = new (require("moleculer").ServiceBroker)({ logger: false });
    broker.loadServices("services", "*.js");
    broker.start().then(async () => {
      let aliases = [];
      while (!aliases.some(({ fullPath }) => fullPath.includes("legacy"))) {
        await new Promise((resolve) => setTimeout(resolve, 100));
        aliases = await broker.call("api.listAliases");
      }
      await broker.call("posts.create", { _id: "p1", title: "First" });
      console.log(JSON.stringify({ port: broker.getLocalService("api").server.address().port, aliases }));
    });`,
});
