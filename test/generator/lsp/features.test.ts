import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { api, eventually, orders, plainProject, startEditor, users } from "./support";

let editor;
beforeAll(async () => {
  editor = await startEditor(plainProject);
  await editor.type(orders);
  await eventually(() => expect(editor.diagnosticsOf(orders), editor.logs.join()).toEqual([]));
});
afterAll(async () => expect(await editor.stop()).toBe(0));

test.each([
  [orders, 'call("users.g‸et"', ["users.service.js:16 (ctx)"]],
  [orders, 'ask(ctx, "‸users.get"', ["users.service.js:16 (ctx)"]],
  [orders, 'owner: "users.get‸"', ["users.service.js:16 (ctx)"]],
  [orders, "action: L‸IST", ["users.service.js:2 function"]],
  [orders, '"users.hea‸lth"', ["health.js:1 ()"]],
  [orders, '{ i‸d: "7"', ["users.service.js:13 id"]],
  [orders, "{ ro‸le:", ["users.service.js:14 role"]],
  [orders, '"order.pl‸aced"', ['users.service.js:23 "order.placed"(ctx) {}']],
  [orders, '["us‸ers"]', ["users.service.js:5 users"]],
  [api, '"users.g‸et"', ["users.service.js:16 (ctx)"]],
  [users, "this.actions.g‸et", ["users.service.js:16 (ctx)"]],
  [users, '"get|li‸st"', ["users.service.js:2 function"]],
  [orders, "/* 🙂 */ aw‸ait", []],
])("definition in %s at %s", async (file, place, wanted) => {
  expect(editor.shown(await editor.ask("definition", file, place))).toEqual(wanted);
});

test("references, lenses and symbols", async () => {
  const references = await editor.ask("references", users, "    g‸et: {", {
    context: { includeDeclaration: false },
  });
  expect(editor.shown(references)).toEqual([
    "api.service.js:2 users.get",
    "orders.service.js:10 users.get",
    "orders.service.js:6 users.get",
    "orders.service.js:9 users.get",
    "users.service.js:21 get",
    "users.service.js:7 get",
    "users.test.js:1 users.get",
  ]);
  const lenses = await editor.request("textDocument/codeLens", {
    textDocument: { uri: editor.uriOf(users) },
  });
  expect(lenses.map(({ range, command }) => `${range.start.line + 1} ${command.title}`)).toEqual([
    "10 7 references",
    "18 2 references",
    "19 1 reference",
    "21 0 references",
    "23 1 sender",
  ]);
  const symbols = await editor.request("workspace/symbol", { query: "us.heal" });
  expect(symbols.map(({ name }) => name)).toEqual(["users.health"]);
});

test("a hover gives the docs, the params, the result and a deprecation", async () => {
  const hover = async (...place) => (await editor.ask("hover", ...place)).contents.value;
  const text = await hover(orders, 'call("users.g‸et"');
  for (const part of ["users.get(params: {", "id: string;", "}): { id: string }", "Looks a user up."])
    expect(text).toContain(part);
  expect(await hover(users, "ol‸d()")).toContain("**Deprecated**: Use users.get");
  expect(await hover(orders, '{ i‸d: "7"')).toBe("```ts\nid: string\n```\n\nThe user's id.");
});

test.each([
  ['ctx.call("users.‸', /^users\./, ["users.count", "users.get", "users.health", "users.list", "users.old"]],
  ["ask(ctx, 'users.g‸", /users\.g/, ["users.get"]],
  ['this.broker.emit("‸', /^order\./, ["order.placed"]],
  ['socket.emit("‸', /./, []],
  ["this.actions.‸", /^(?:pl|un|old)/, ["place", "undo"]],
  ['ctx.call("users.get", { ‸', /./, ["filter", "id"]],
  ['ctx.call<User>("users.get", { id: f(1, "}"), fi‸', /./, ["filter"]],
  ['ctx.call("users.get", { filter: { ‸', /./, ["role"]],
  ['ctx.call("users.get", { id: "‸', /./, []],
  ['ctx.mcall([{ action: "users.get", params: { ‸', /./, ["filter", "id"]],
  ['// ctx.call("‸', /./, []],
])("completion in the half-typed line %s", async (typed, among, wanted) => {
  const line = `${typed.replace("‸", "")}\r\n`;
  await editor.type(orders, (text) => text.replace("      ctx.emit(", (found) => line + found));
  const items = await editor.ask("completion", orders, `${typed}\r\n`);
  await editor.type(orders, () => plainProject[orders]);
  expect(
    items
      .map(({ label }) => label)
      .filter((label) => among.test(label))
      .sort(),
  ).toEqual(wanted);
});

describe("rename", () => {
  const rename = (file, place, newName) => editor.ask("rename", file, place, { newName });

  test("an action, everywhere at once", async () => {
    const renamed = (file) => plainProject[file].replaceAll('"users.get"', '"users.load-one"');
    expect(editor.applied(await rename(orders, 'call("users.g‸et"', "users.load-one"))).toEqual({
      [orders]: renamed(orders),
      [api]: renamed(api),
      "test/users.test.js": renamed("test/users.test.js"),
      [users]: plainProject[users]
        .replace("get|", "load-one|")
        .replace("get: {", '"load-one": {')
        .replace("actions.get", 'actions["load-one"]'),
    });
  });

  test("behind a constant, a shorthand and an event's name", async () => {
    expect(editor.applied(await rename(users, "li‸st: logged", "all"))["lib/tools.js"]).toContain(
      'LIST = "users.all"',
    );
    expect(editor.applied(await rename(users, "    co‸unt,", "total"))[users]).toContain("total: count,");
    expect(
      Object.values(editor.applied(await rename(orders, "order.pl‸aced", "order.made"))).map(
        (text) => /order\.\w+/.exec(text)[0],
      ),
    ).toEqual(["order.made", "order.made"]);
  });

  test.each([
    ['"users.hea‸lth"', "ping", "a mixin that orders also uses"],
    ['"orders.fi‸nd"', "search", "defined by a package"],
    ["un‸do() {}", "revert", "built from parts at orders.service.js:12"],
    ['call("users.g‸et"', "list", "users.list already exists"],
    ['call("users.g‸et"', "people.get", 'must begin with "users."'],
    ['call("users.g‸et"', "users.by.id", 'The pattern "users.*" matches only one'],
  ])("at %s to %s is refused", async (place, name, reason) => {
    await expect(rename(orders, place, name)).rejects.toThrow(reason);
  });
});

test("findings come as you type, each with its fix", async () => {
  await editor.type(orders, (text) =>
    text.replace('call("users.get"', 'call("users.gte"').replace('{ id: "8" }', '{ di: "8" }'),
  );
  await eventually(() =>
    expect(editor.diagnosticsOf(orders).map(({ code }) => code)).toEqual(["unknown-action", "missing-param"]),
  );
  const range = { start: { line: 0, character: 0 }, end: { line: 20, character: 0 } };
  const fixes = await editor.request("textDocument/codeAction", {
    textDocument: { uri: editor.uriOf(orders) },
    range,
    context: { diagnostics: [] },
  });
  const changes = { [editor.uriOf(orders)]: fixes.flatMap(({ edit }) => Object.values(edit.changes).flat()) };
  expect(editor.applied({ changes })[orders]).toBe(plainProject[orders]);
});
