import { beforeAll, expect, test } from "vitest";
import { actionsOf, generated, replay } from "./support";

/** @moleculer/database is not a dependency. Name a copy of it here to check the same fixture on a real broker. */
const realPackage = process.env.MOLECULER_DATABASE;

const files = {
  "db.js": `const { Service } = require("@moleculer/database");
    module.exports = (options) => ({ mixins: [Service({ adapter: "NeDB", ...options })] });`,
  "services/users.js": `module.exports = {
    name: "users", mixins: [require("../db")({ createActions: { replace: false }, enableParamsConversion: false })],
    settings: { fields: {
      id: { type: "string", primaryKey: true, columnName: "_id" },
      name: "string|required",
      password: { type: "string", hidden: true },
      role: { type: "enum", values: ["admin", "user"], default: "user" },
      initials: { type: "string", virtual: true, get: ({ entity }) => String(entity.name).slice(0, 1) },
      createdAt: { type: "number", readonly: true, onCreate: () => Date.now() },
      gone: false,
    } },
  };`,
  "services/posts.js": `module.exports = {
    name: "posts", version: 2, mixins: [require("../db")({ entityChangedOldEntity: true })],
    settings: { fields: {
      key: { type: "string", primaryKey: true, columnName: "_id" },
      votes: { type: "number", required: true },
      author: { type: "string", required: true, populate: "users.resolve" },
      readers: { type: "array", items: "string", populate: { action: "users.resolve", params: { fields: ["name"] } } },
      place: { type: "object", properties: { city: { type: "string", required: true } } },
    } },
    actions: {
      create: { params: { ignored: "string" } },
      list: { params: { page: { optional: false } } },
      get: { params: { token: "string|optional" } },
      async first(ctx) { return (await this.findEntity(ctx, {}))?.votes; },
    },
  };`,
  "services/logs.js": `module.exports = {
    name: "logs", mixins: [require("../db")({ actionVisibility: "protected", entityChangedEventType: null, cache: false })],
  };`,
  "services/quiet.js": `module.exports = {
    name: "quiet", mixins: [require("../db")({ createActions: false, cache: { eventName: "wipe" } })],
    actions: { total(ctx) { return this.countEntities(ctx); } },
  };`,
};

let project: ReturnType<typeof generated>;
beforeAll(() => {
  project = generated(files);
});

test("entities, params and results follow settings.fields", () => {
  const code = `
    type Absent = null | undefined;
    type User = { id: string; name: string; role: "admin" | "user"; initials: string; createdAt?: number | Absent };
    same<Generated.UsersEntity, User>();
    same<ActionParams<"users.create">, { name: string; password?: string | Absent; role?: "admin" | "user" | Absent }>();
    same<ActionParams<"users.createMany">, ActionParams<"users.create">[]>();
    same<ActionParams<"users.update">, { id: string; name?: string | undefined; password?: string | Absent; role?: "admin" | "user" | undefined }>();
    same<ActionResult<"users.get">, User>();
    same<ActionResult<"users.list">, { rows: User[]; total: number; page: number; pageSize: number; totalPages: number }>();
    same<ActionResult<"users.resolve">, User | null | (User | null)[] | { [key: string]: User }>();
    same<ActionResult<"users.remove">, string>();
    same<Generated.PostsEntity["author"], User | string>();
    same<Generated.PostsEntity["readers"], string[] | (string | Partial<User>)[] | Absent>();
    same<ActionParams<"v2.posts.create">["votes"], number | string>();
    same<ActionResult<"v2.posts.first">, number | undefined>();
    same<ActionResult<"quiet.total">, number>();
    same<ActionResult<"logs.create">, { [key: string]: unknown }>();
    ctx.call("v2.posts.create", { votes: 1, author: "a" });
    ctx.call("v2.posts.get", { key: 1, token: "t" });
    // @ts-expect-error
    ctx.call("v2.posts.get", { id: "1" });
    // @ts-expect-error
    ctx.call("v2.posts.list", {});
    // @ts-expect-error
    ctx.call("users.replace", { id: "1", name: "n" });
    // @ts-expect-error
    ctx.call("quiet.find");`;
  expect(project.warnings).toEqual([]);
  expect(project.check(code)).toBe("");
});

test("its events are known though nobody listens, and carry no version", () => {
  const code = `
    type Post = Generated.PostsStoredEntity;
    type Options = { [key: string]: unknown };
    same<EventPayload<"posts.updated">, { type: "update"; data: Post; opts: Options; oldData: Post }>();
    same<EventPayload<"users.created">["data"], Generated.UsersEntity | Generated.UsersEntity[]>();
    same<EventPayload<"users.cleared">, { type: "clear"; data: null; opts: Options }>();
    same<Exclude<keyof Generated.EventsMapping, \`\${"posts" | "users" | "quiet"}.\${string}\`>, "cache.clean.posts" | "cache.clean.users" | "wipe">();
    ctx.broadcast("cache.clean.posts");`;
  expect(project.check(code)).toBe("");
});

test("options and fields that cannot be read are reported, and reject nothing", () => {
  const { warnings, check } = generated({
    "services/a.ts": `import { Service as Db } from "@moleculer/database";
      import { options, stamps, money } from "company-config";
      export default { name: "a", mixins: [Db(options)],
        settings: { fields: { id: { type: "number", primaryKey: true }, price: money, ...stamps } } };`,
  });
  expect(warnings.map((text) => text.split(":")[0])).toEqual(
    expect.arrayContaining(["unreadable-options", "unreadable-entity"]),
  );
  const code = `
    same<ActionResult<"a.get">, { id: number; price?: unknown; [key: string]: unknown }>();
    ctx.call("a.create", { price: 1, other: 2 });`;
  expect(check(code)).toBe("");
});

test.runIf(realPackage)("the real package agrees", () => {
  project.write({
    "node_modules/@moleculer/database/index.js": `module.exports = require(${JSON.stringify(realPackage)});`,
  });
  const { actions, code, calls, events } = replay(
    project,
    `const { id } = await call("users.create", { name: "Ann", password: "x" });
    await call("users.create", { name: 1 });
    await call("users.createMany", [{ name: "Bo", role: "admin" }]);
    await call("users.update", { id, name: "Anne", password: null });
    await call("users.resolve", { id: [id, "none"], reorderResult: true });
    await call("users.resolve", { id, mapping: true });
    await call("users.resolve", { id: "none" });
    const { key } = await call("v2.posts.create", { votes: "1", author: id, readers: [id, "none"], place: { city: 5 } });
    await call("v2.posts.create", { votes: 1 });
    await call("v2.posts.get", { key, populate: ["author", "readers"] });
    await call("v2.posts.get", {});
    await call("v2.posts.list", { page: 1, sort: ["-votes"], query: { "place.city": "5" } });
    await call("v2.posts.list", {});
    await call("v2.posts.replace", { key, votes: 2, author: id });
    await call("v2.posts.first", {});
    await call("v2.posts.remove", { key });
    const { _id } = await call("logs.create", { any: 1 });
    await call("logs.get", { _id });
    await call("logs.remove", { _id });
    await call("quiet.total", {});`,
  );
  expect(calls.filter(({ error }) => error)).toHaveLength(4);
  const sent = events.map(({ name, payload }) => `ctx.emit("${name}", ${JSON.stringify(payload)});`);
  expect(sent.length).toBeGreaterThan(8);
  expect(project.check([code, ...sent].join("\n"))).toBe("");
  expect(actionsOf(project).map(([name, visibility]) => [name, visibility])).toEqual(actions);
});
