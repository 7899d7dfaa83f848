import { describe, expect, test } from "vitest";
import { createProject } from "../../support/project";
import { auditOf, expectedIn, foundIn } from "./support";

const users = `const ok = () => "ok";
module.exports = {
  name: "users",
  actions: {
    get: { params: { id: "string", limit: "number|optional", role: { type: "enum", values: ["a", "b"], default: "a" } }, handler: ok },
    loose: { params: { n: "number|convert", s: "string|convert|optional", b: "boolean|convert|optional", list: "string[]|convert|optional" }, handler: ok },
    strict: { params: { $$strict: true, id: "number" }, handler: ok },
    trimmed: { params: { $$strict: "remove", id: "number" }, handler: ok },
    nested: { params: { user: { type: "object", strict: true, props: { name: "string", tags: "string[]|optional" } } }, handler: ok },
    either: { params: { id: [{ type: "string" }, { type: "number" }] }, handler: ok },
    anything: { params: { value: "any" }, handler: ok },
    ids: { params: { $$root: true, type: "array", items: "number" }, handler: ok },
    when: { params: { at: "date" }, handler: ok },
    free: (ctx) => ctx.params,
    secret: { visibility: "private", params: { pin: "number" }, handler: ok },
    local: { visibility: "protected", handler: ok },
    key: { name: "renamed", handler: ok },
  },
};`;

const cases = `() => ctx.call("users.get", { id: "1" })
() => ctx.call("users.get", { id: "1", limit: null, role: undefined })
() => ctx.call("users.get", { id: \`u\${Date.now()}\` })
() => ctx.call("users.gte", { id: "1" }) // error unknown-action
() => ctx.call("users.key") // error unknown-action
() => ctx.call("users.renamed")
() => ctx.call("users.secret", { pin: 1 }) // error private-action
() => ctx.call("users.local")
() => ctx.call("users.get") // error missing-param
() => ctx.call("users.get", null) // error missing-param
() => ctx.call("users.get", { ID: "1" }) // error missing-param
() => ctx.call("users.get", { id: undefined }) // error missing-param
() => ctx.call("users.get", { id: null }) // error mistyped-param
() => ctx.call("users.get", { id: 1 }) // error mistyped-param
() => ctx.call("users.get", { id: Date.now() }) // error mistyped-param
() => ctx.call("users.get", { id: "1", role: "c" }) // error mistyped-param
() => ctx.call("users.get", "1") // error mistyped-param
() => ctx.call("users.get", { id: "1", limt: 2 }) // warning unknown-param
() => ctx.call("users.get", { ...{ id: "1" }, limit: 2 })
() => ctx.call("users.get", { id: 1, ...{ id: "1" } })
() => ctx.call("users.get", { ...{ limit: 2 } }) // error missing-param
() => ctx.call("users.get", { ...JSON.parse('{"id":"1"}') })
() => ctx.call("users.get", { ["i" + "d"]: "1" })
() => ctx.call(...["users.get", { id: "1" }])
() => ctx.call("users.get", ...[{ id: "1" }])
() => { const params = { limit: 1 }; return ctx.call("users.get", params); } // error missing-param
() => { const params = { limit: 1 }; params.id = "1"; return ctx.call("users.get", params); }
() => { const params = { id: 1 }; Object.assign(params, { id: "1" }); return ctx.call("users.get", params); }
() => { const outer = { inner: {} }; const { inner } = outer; inner.name = "a"; return ctx.call("users.nested", { user: outer.inner }); }
() => { let id = 0; id = "1"; return ctx.call("users.get", { id }); }
() => ((id = 0) => ctx.call("users.get", { id }))("1")
() => ctx.call("users.loose", { n: "5", s: {}, b: "on", list: "a" })
() => ctx.call("users.loose", { n: true })
() => ctx.call("users.loose", { n: "five" }) // error mistyped-param
() => ctx.call("users.loose", { n: 1, b: "yes" }) // error mistyped-param
() => ctx.call("users.strict", { id: 1, more: 2 }) // error unknown-param
() => ctx.call("users.trimmed", { id: 1, more: 2 }) // warning unknown-param
() => ctx.call("users.nested", { user: { name: "a", tags: [] } })
() => ctx.call("users.nested", { user: {} }) // error missing-param
() => ctx.call("users.nested", { user: { name: "a", tags: ["a", 2] } }) // error mistyped-param
() => ctx.call("users.nested", { user: { name: "a", age: 2 } }) // error unknown-param
() => ctx.call("users.nested", { user: [] }) // error mistyped-param
() => ctx.call("users.either", { id: 1 })
() => ctx.call("users.either", { id: true }) // error mistyped-param
() => ctx.call("users.anything", { value: false })
() => ctx.call("users.anything", { value: null }) // error mistyped-param
() => ctx.call("users.ids", [1, 2])
() => ctx.call("users.ids", { id: 1 }) // error mistyped-param
() => ctx.call("users.when", { at: new Date() })
() => ctx.call("users.when", { at: "2020-01-01" }) // error mistyped-param
() => ctx.call("users.free", { whatever: 1 })
() => ctx.call("$node.services", { withActions: true })
() => ctx.call("$node.service") // error unknown-action
() => ctx.broker.call("users.gt") // error unknown-action
() => this.broker.call("users.get", {}) // error missing-param
() => ctx.call(Date.now() > 0 ? "users.gone" : "users.free") // error unknown-action
() => ctx.mcall([{ action: "users.get", params: { id: "1" } }, { action: "users.free" }])
() => ctx.mcall([{ action: "users.free" }, { action: "users.get", params: { id: 1 } }]) // error mistyped-param
() => ctx.mcall({ one: { action: "users.got" } }) // error unknown-action
() => ctx.mcall([1, 2].map((id) => ({ action: "users.get", params: { id: "" + id } })))
() => ctx.mcall([{ action: "users.get", ...{ params: { id: "1" } } }])
() => this.actions.own({ n: 1 })
() => this.actions.own({ n: "1" }) // error mistyped-param
() => this.actions.owm({ n: 1 }) // error unknown-action
() => this.actions["owm"]() // error unknown-action
() => { const self = this; return (function () { return self.actions.own({}); })(); } // error missing-param
() => ctx["call"]("users.gett") // error unknown-action
() => ctx.call("users.strict", { id: "n" + ctx.params.n }) // error mistyped-param
() => { var params = {}; return ctx.call("users.get", params); } // error missing-param
() => { let params = {}; params = { id: "1" }; return ctx.call("users.get", params); }
() => { let id = 1; ({ id } = { id: "1" }); return ctx.call("users.get", { id }); }
() => this.actions.optional?.()
() => this.actions.optional && this.actions.optional()
() => ctx.call("posts.find", { limit: "5", populate: "author" })
() => ctx.call("posts.create", { title: "a" })
() => ctx.call("posts.get") // error missing-param
() => ctx.call("posts.find", { sort: 1 }) // error mistyped-param
() => ctx.call("posts.findOne") // error unknown-action
() => heard(() => ctx.emit("user.created", { id: "1" }))
() => heard(() => ctx.emit("user.created")) // error missing-payload
() => heard(() => ctx.broadcast("user.created", { id: 1 })) // error mistyped-payload
() => heard(() => this.broker.broadcastLocal("user.created", {})) // error missing-payload
() => heard(() => ctx.emit("user.created", { id: 1 }, { groups: ["mail"] })) // error mistyped-payload
() => heard(() => ctx.emit("user.removed", 5))
() => heard(() => ctx.emit("cache.clean.users"))
() => ctx.emit("user.created", { id: 1 }, { groups: "others" })
() => ctx.emit("user.craeted", { id: "1" }) // warning unheard-event
() => new (require("node:events"))().emit("no.such.event")
() => ((text) => text).call("users.nothing")`.split("\n");

const files = {
  "tsconfig.json": null,
  "services/users.service.js": users,
  "services/posts.service.js": `module.exports = { name: "posts", mixins: [require("moleculer-db")] };`,
  "services/mail.service.js": `const note = () => { globalThis.wasHeard = true; };
module.exports = { name: "mail", events: {
  "user.created": { params: { id: "string" }, handler(ctx) { note(); } },
  "user.removed"(ctx) { note(); },
  "cache.clean.*"(ctx) { note(); },
} };`,
  "services/cases.service.js": `async function heard(send) {
  globalThis.wasHeard = false;
  await send();
  await new Promise(setImmediate);
  if (!globalThis.wasHeard) throw new Error("The handler did not run");
}
module.exports = { name: "cases", actions: {
  own: { params: { n: "number" }, handler() {} },
  async run(ctx) {
    const outcomes = [];
    for (const attempt of [
${cases.map((line) => line.replace(/( \/\/.*)?$/, ",$1")).join("\n")}
    ]) outcomes.push(await Promise.resolve().then(attempt).then(() => "works", () => "fails"));
    return outcomes;
  },
} };`,
  "run.js": `const broker = new (require("moleculer").ServiceBroker)({ logger: false });
broker.loadServices("services");
broker.start().then(() => broker.call("cases.run")).then((outcomes) => console.log(JSON.stringify(outcomes))).finally(() => broker.stop());`,
};

describe.each(["0.14", "0.15"])("on Moleculer %s", (moleculer) => {
  test("audit reports an error for exactly those messages that fail on a broker", () => {
    const project = createProject(files, { moleculer, packages: ["moleculer-db"] });
    expect(foundIn(files, auditOf(project))).toEqual(expectedIn(files));

    const { stdout, stderr } = project.node(["run.js"]);
    expect(stderr).toBe("");
    const outcomes = JSON.parse(stdout).map((outcome, index) => `${outcome}: ${cases[index]}`);
    expect(outcomes).toEqual(
      cases.map((line) => `${line.includes("// error") ? "fails" : "works"}: ${line}`),
    );
  });
});

test.each([
  ["validation is off", "{ validator: false }"],
  [
    "numbers are converted by default",
    '{ validator: { type: "Fastest", options: { defaults: { number: { convert: true } } } } }',
  ],
])("text for a number is no error where %s", (_, options) => {
  const project = createProject({
    "tsconfig.json": null,
    "moleculer.config.js": `module.exports = ${options};`,
    "services/a.service.js": `module.exports = { name: "a", actions: {
      half: { params: { n: "number" }, handler: (ctx) => Number(ctx.params.n) / 2 },
      run: (ctx) => ctx.call("a.half", { n: "8" }),
    } };`,
    "run.js": `const broker = new (require("moleculer").ServiceBroker)({ ...require("./moleculer.config"), logger: false });
      broker.loadServices("services");
      broker.start().then(() => broker.call("a.run")).then((result) => console.log(String(result))).finally(() => broker.stop());`,
  });
  expect(project.node(["run.js"]).stdout).toBe("4\n");
  const errors = () => auditOf(project).findings.filter(({ severity }) => severity === "error");
  expect(errors()).toEqual([]);
  project.write({ "moleculer.config.js": "module.exports = {};" });
  expect(errors()).toMatchObject([{ code: "mistyped-param" }]);
});
