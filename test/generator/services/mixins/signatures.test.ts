import { beforeAll, expect, test } from "vitest";
import { generated, replay } from "./support";

const files = {
  "user.ts": "export interface User { _id: string; name: string; admin?: boolean }",
  "db.ts": `import Db from "moleculer-db";
    export const DbService = <_Entity>() => ({ mixins: [Db] });`,
  "services/users.js": `module.exports = {
    name: "users", mixins: [require("moleculer-db")],
    settings: { fields: ["_id", "name"], entityValidator: { name: "string" } },
  };`,
  "services/posts.js": `module.exports = {
    name: "posts", mixins: [require("moleculer-db")],
    settings: {
      fields: ["_id", "title", "author"],
      entityValidator: { title: "string", author: "string" },
      populates: { author: "users.get" },
    },
    actions: {
      title: { params: { id: "string" }, async handler(ctx) { return (await this._get(ctx, { id: ctx.params.id })).title; } },
      titles: { params: { id: "string" }, async handler(ctx) { return (await this.actions.get({ id: [ctx.params.id] })).map((post) => post.title); } },
      writer: { params: { id: "string" }, handler: async (ctx) => (await ctx.call("posts.get", { id: ctx.params.id })).author },
    },
  };`,
  "services/admins.ts": `import { DbService } from "../db";
    import type { User } from "../user";
    export default { name: "admins", mixins: [DbService<User>()], settings: { fields: ["_id", "name", "admin"] } };`,
  "services/guests.ts": `import Db from "moleculer-db";
    import type { User } from "../user";
    export default { name: "guests", mixins: [Db], metadata: { entity: {} as User } };`,
};

const types = `
  type Writer = { _id: string; name: string };
  type Post = { _id: string; title: string; author: string };
  declare const either: string | string[], flag: boolean, names: string[];
  declare function gives<Wanted>(): <Got>(call: Promise<Got>, ...proof: Same<Got, Wanted> extends true ? [] : [Got]) => void;`;

let project: ReturnType<typeof generated>;
beforeAll(() => {
  project = generated(files, ["moleculer-db"], "--schemas", "schemas.json");
});

test("each result of a real broker fits the type that its own params choose", () => {
  const { calls } = replay(
    project,
    `const user = await call("users.create", { name: "Ann" });
    const { _id } = await call("posts.insert", { entity: { title: "T", author: user._id } });
    await call("posts.insert", { entities: [{ title: "U", author: user._id }] });
    for (const populate of [undefined, ["author"], "author"]) {
      await call("posts.get", { id: _id, populate });
      await call("posts.get", { id: [_id], populate });
      await call("posts.get", { id: [_id], mapping: true, populate });
      await call("posts.get", { id: _id, mapping: true, populate });
      await call("posts.list", { populate });
    }`,
  );
  const lines = calls.map(
    ({ name, params, result }, index) =>
      `const call${index} = ctx.call("${name}", ${JSON.stringify(params)});
      (${JSON.stringify(result)}) satisfies Awaited<typeof call${index}>;`,
  );
  expect(calls.filter(({ error }) => error)).toEqual([]);
  expect(project.check(lines.join("\n"))).toBe("");
});

test.each([7, "5.4"])("params choose one entity, a list or a map, on TypeScript %s", (compiler) => {
  const code = `${types}
    gives<Post>()(ctx.call("posts.get", { id: "7" }));
    gives<Post[]>()(ctx.call("posts.get", { id: ["7"] }));
    gives<{ [key: string]: Post }>()(ctx.call("posts.get", { id: ["7"], mapping: true }));
    gives<Post>()(ctx.call("posts.insert", { entity: { title: "T", author: "1" } }));
    gives<Post[]>()(ctx.call("posts.insert", { entities: [] }));
    gives<[Post, Post[]]>()(ctx.mcall([
      { action: "posts.get", params: { id: "7" } },
      { action: "posts.get", params: { id: ["7"] } },
    ]));
    // @ts-expect-error: it may be a list
    ctx.call("posts.get", { id: either }).then((post) => post.title);
    // @ts-expect-error: it may be a map
    ctx.call("posts.get", { id: ["7"], mapping: flag }).then((posts) => posts.map(String));
    // @ts-expect-error: a misspelt key
    ctx.call("posts.get", { id: "7", popluate: [] });
    same<ActionResult<"posts.title">, string>();
    same<ActionResult<"posts.titles">, string[]>();`;
  expect(project.check(code, compiler)).toBe("");
});

test("a field is its stored value unless the call may populate it", () => {
  const code = `${types}
    const authorOf = <Row extends { author?: unknown }>(call: Promise<Row>) => call.then((row) => row.author as Row["author"]);
    gives<string>()(authorOf(ctx.call("posts.get", { id: "7" })));
    gives<Writer | undefined>()(authorOf(ctx.call("posts.get", { id: "7", populate: ["author"] })));
    gives<Writer | string | undefined>()(authorOf(ctx.call("posts.get", { id: "7", populate: names })));
    same<ActionResult<"posts.writer">, string>();`;
  expect(project.check(code)).toBe("");
});

test("a service's entity is the type that the project names", () => {
  const code = `${types}
    type User = { _id: string; name: string; admin?: boolean | undefined };
    gives<User>()(ctx.call("admins.get", { id: "7" }));
    gives<User[]>()(ctx.call("guests.find"));
    ctx.call("guests.find", { query: { name: either } });`;
  expect(project.check(code)).toBe("");
});

test("the schemas list each signature, and diff sees a change to one", () => {
  expect(JSON.parse(project.read("schemas.json")).actions["posts.get"].overloads.length).toBeGreaterThan(1);
  const contracts = (result) => `${project.read("contracts.gen.ts").split("\n")[0]}
    export interface ActionsMapping {
      a: { get: ((params: { id: string }) => ${result}) & ((params: { id: string | string[] }) => string | number) };
    }
    export interface EventsMapping {}`;
  project.write({ "before.ts": contracts("string"), "after.ts": contracts("number") });
  expect(project.genTypes("diff", "before.ts", "before.ts").status).toBe(0);
  expect(project.genTypes("diff", "before.ts", "after.ts")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("a.get"),
  });
});
