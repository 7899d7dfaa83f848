import { beforeAll, expect, test } from "vitest";
import { actionsOf, generated, replay } from "./support";

const files = {
  "db.js": `const Db = require("moleculer-db");
    module.exports = (pageSize) => ({ mixins: [Db], settings: { pageSize } });`,
  "services/users.js": `module.exports = {
    name: "users", mixins: [require("../db")(5)],
    settings: {
      idField: "id",
      fields: ["id", "name", "address.city", "note", "password"], excludeFields: "password",
      entityValidator: {
        name: "string", password: "string|optional",
        address: { type: "object", props: { city: "string", street: "string" } },
      },
    },
    actions: { insert: false, count: { visibility: "protected" } },
  };`,
  "services/posts.js": `module.exports = {
    name: "posts", version: 2, mixins: [require("moleculer-db")],
    settings: {
      fields: ["_id", "title", "author", "votes"],
      entityValidator: { title: "string", author: "string", votes: "number|convert|default:0" },
      populates: { author: "users.get" },
    },
    actions: {
      find: { params: { limit: { optional: false }, tag: "string|optional" } },
      async titles(ctx) { return (await this._find(ctx, {})).map((post) => post.title); },
    },
  };`,
  "services/notes.js": `module.exports = {
    name: "notes", mixins: [require("moleculer-db")],
    actions: { get: { params: { id: { type: "string" } } }, create: { params: { text: "string" } } },
  };`,
  "services/api.js": `module.exports = {
    mixins: [require("moleculer-web")],
    settings: { server: false, routes: [{ path: "/", aliases: { "GET users": "users.list" } }] },
  };`,
};

let project: ReturnType<typeof generated>;
beforeAll(() => {
  project = generated(files, ["moleculer-db", "moleculer-web"]);
});

test("a real broker has the same actions, takes the same params and gives results of these types", () => {
  const { actions, code, calls } = replay(
    project,
    `const { id } = await call("users.create", { name: "Ann", password: "x", note: 1, address: { city: "A", street: "B" } });
    await call("users.create", { name: 1 });
    await call("users.update", { id, name: "Anne", other: true });
    await call("users.update", { name: "Anne" });
    await call("users.list", { page: "1", sort: "-name,id", query: { "address.city": { $ne: "Z" } } });
    await call("users.count", { query: "{}" });
    const { _id } = await call("v2.posts.create", { title: "T", author: id, votes: "3" });
    await call("v2.posts.insert", { entity: { title: "U", author: id } });
    await call("v2.posts.insert", { entities: [{ title: "V", author: id }] });
    await call("v2.posts.find", { limit: 5, populate: ["author"], tag: "x" });
    await call("v2.posts.find", {});
    await call("v2.posts.find", { limit: 5, sort: ["title"] });
    await call("v2.posts.get", { id: _id });
    await call("v2.posts.get", { id: [_id] });
    await call("v2.posts.get", { id: [_id], mapping: true });
    await call("v2.posts.titles", {});
    await call("v2.posts.remove", { id: _id });
    const note = await call("notes.create", { text: "a", other: 1 });
    await call("notes.create", { other: 1 });
    await call("notes.update", { id: note._id, more: 1 });
    await call("notes.get", { id: note._id });
    await call("notes.get", { id: [note._id] });
    await call("api.listAliases", {});
    await call("api.listAliases", { grouping: "true", withActionSchema: true });
    await call("api.removeRoute", { path: "/none" });
    await call("api.addRoute", {});`,
  );
  expect(project.warnings).toEqual([]);
  expect(calls.filter(({ error }) => error)).toHaveLength(7);
  expect(project.check(code)).toBe("");

  const read = actionsOf(project);
  // A broker leaves private actions out of its registry.
  expect(
    read.map(([name, visibility]) => [name, visibility]).filter(([name]) => name !== "api.rest"),
  ).toEqual(actions);
  const unchecked = read.filter(([, , source]) => source === "annotation").map(([name]) => name);
  expect(unchecked).toEqual(["users.create", "v2.posts.create"]);
});

test("the entity follows idField, fields, excludeFields, entityValidator and populates", () => {
  const code = `
    type User = { id: string; name: string; address: { city: string }; note?: unknown };
    same<Generated.UsersEntity, User>();
    type Post = { _id: string; title: string; author?: User | string | undefined; votes: number };
    same<ActionResult<"v2.posts.find">, Post[]>();
    same<ActionResult<"v2.posts.get">, Post | Post[] | { [key: string]: Post }>();
    same<ActionResult<"v2.posts.remove">, Generated.PostsStoredEntity | number>();
    same<ActionResult<"v2.posts.titles">, string[]>();
    same<ActionResult<"notes.create">, { _id: string; [key: string]: unknown }>();
    // @ts-expect-error
    ctx.call("users.insert", {});
    // @ts-expect-error
    ctx.call("users.list", { pagesize: 1 });
    // @ts-expect-error
    ctx.call("api.rest", {});
    // @ts-expect-error
    ctx.call("v2.posts.create", { title: "T" });
    ctx.emit("cache.clean.v2.posts");
    interface Draft { text: string }
    declare const draft: Draft, query: object, sort: string;
    ctx.call("notes.create", draft);
    ctx.call("users.find", { query, sort, fields: ["name"] as const });`;
  expect(project.check(code)).toBe("");
});

test("a list of fields that cannot be read is reported, and promises no field", () => {
  const { warnings, check } = generated({
    "services/a.ts": `import Db from "moleculer-db";
      export default { name: "a", mixins: [Db], settings: { fields: process.env.FIELDS, entityValidator: { n: "number" } } };`,
  });
  expect(warnings).toEqual([expect.stringMatching(/^unreadable-entity: The list of fields of a/)]);
  expect(check(`same<ActionResult<"a.update">["n"], number | undefined>();`)).toBe("");
});

test("a strict entityValidator admits no other key, and _list has a page only if it was given one", () => {
  const { check } = generated({
    "services/a.js": `module.exports = {
      name: "a", mixins: [require("moleculer-db")], settings: { entityValidator: { $$strict: true, title: "string" } },
      actions: {
        async bare(ctx) { return (await this._list(ctx, { query: {} })).page; },
        async paged(ctx) { return (await this._list(ctx, { page: 1, pageSize: 5 })).page; },
        async sanitized(ctx) { return (await this._list(ctx, this.sanitizeParams(ctx, ctx.params))).page; },
      },
    };`,
    "services/b.js": `module.exports = {
      name: "b", mixins: [require("@moleculer/database").Service()],
      settings: { fields: { id: { type: "number", primaryKey: true }, title: "string|required", note: "string" } },
    };`,
  });
  const code = `
    same<ActionParams<"a.create">, { title: string }>();
    same<ActionResult<"a.bare">, number | undefined>();
    same<ActionResult<"a.paged">, number>();
    same<ActionResult<"a.sanitized">, number>();
    ctx.call("b.update", { id: 1, note: null });
    // @ts-expect-error: it would be stored in a required field
    ctx.call("b.update", { id: 1, title: null });`;
  expect(check(code)).toBe("");
});
