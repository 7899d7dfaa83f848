import { expect, test } from "vitest";
import { check } from "./support";

const bell = `module.exports = { name: "bell", actions: { ring: { params: { times: "number" }, handler: () => ({ rung: 1 }) }, mute() {} },
  events: { "bell.rang"() {} } };`;

test("a name is followed through helpers, and the finding stands where it is written", () => {
  const report = check({
    "services/bell.service.js": bell,
    "lib/ask.js": `const send = (ctx, name, params) => ctx.call(name, params);
      exports.ask = (ctx, name, params = {}) => send(ctx, name, params);
      exports.toBell = function (ctx, action, times) { return send(ctx, \`bell.\${action}\`, { times }); };
      exports.withOptions = (ctx, { action = "bell.mute", params }) => ctx.call(action, params);
      exports.through = (ctx, request) => ctx.call(request.action, request.params || {});
      exports.clientOf = (service) => (ctx) => ctx.call(service + ".ring", { times: 1 });
      exports.only = (ctx, kind) => { if (kind !== "none") return ctx.call("bell." + kind); };
      exports.unused = (ctx, name) => ctx.call(name);`,
    "services/door.service.js": `const lib = require("../lib/ask");
      const { ask: renamed, toBell } = require("../lib/ask");
      module.exports = { name: "door", methods: {
          forward(...args) { return this.broker.call(...args); },
          here(key) { return this.actions[key](); },
          own: { handler(ctx, key) { return ctx.call(\`\${this.name}.\${key}\`); } },
          tell(ctx, what) { ctx.emit("bell." + what); },
        }, actions: { async open(ctx) {
          renamed(ctx, "bell.rnig"); // error unknown-action
          renamed(ctx, "bell.ring"); // error missing-param
          lib.ask(ctx, "bell.ring", { times: "2" }); // error mistyped-param
          lib.ask.call(null, ctx, "bell.ring", { times: 2 });
          toBell(ctx, "ring", 1);
          toBell(ctx, "ring"); // error missing-param
          toBell(ctx, "rign", 1); // error unknown-action
          lib.withOptions(ctx, {});
          lib.withOptions(ctx, { action: "bell.ring", params: {} }); // error missing-param
          lib.through(ctx, { action: "bell.ring" }); // error missing-param
          lib.clientOf("bell");
          lib.clientOf("door"); // error unknown-action
          lib.only(ctx, "none"); // warning unknown-action
          this.forward("bell.ring", { times: 1 });
          this.forward("bell.ring", {}); // error missing-param
          this.here("open");
          this.here("opne"); // error unknown-action
          this.own(ctx, "opne"); // error unknown-action
          this.tell(ctx, "rang");
          this.tell(ctx, "rnag"); // warning unheard-event
          (await renamed(ctx, "bell.ring", { times: 1 })).rnug; // error unknown-field
          renamed(ctx, ctx.params.name);
        } } };`,
  });
  expect(report.unjudged.map(({ place }) => `${place.file.replace(/.*\//, "")}:${place.line}`)).toEqual([
    "ask.js:8",
    "door.service.js:30",
  ]);
});

test("any receiver and any constant is followed, and what is not is counted", () => {
  const report = check({
    "services/bell.service.js": bell,
    "moleculer.config.js": 'module.exports = { middlewares: [require("./lib/log")] };',
    "lib/log.js":
      'module.exports = { localAction: (next) => (ctx) => ctx.call("bell.rign") }; // error unknown-action',
    "services/door.service.ts": `namespace Bells {
        const target: string = "bell";
        export const ring = (ctx: any) => ctx.call(\`\${target}.rign\`); // error unknown-action
      }
      export default { name: "door", methods: { run(this: any, given: any, job: any) {
        (given || this.broker).call("bell.rign"); // error unknown-action
        (given ? given : this.broker).call("bell.ring"); // error missing-param
        const sender = this.broker, name = "bell" + ".rign";
        sender.call(name); // error unknown-action
        const call = this.broker.call.bind(this.broker);
        call("bell.rign"); // error unknown-action
        for (const each of ["bell.a", "bell.b"]) sender.call(each); // error unknown-action
        job.owner.call("bell.rign"); // warning unknown-action
        job.run(this.broker.call.bind(this.broker));
        let changed = "bell.rign";
        changed = job.name;
        sender.call(changed);
      } } , actions: {} };`,
  });
  expect(report.unjudged.map(({ place }) => place.line)).toEqual([14, 17]);
});

test("names in options are checked", () => {
  check({
    "services/bell.service.js": bell,
    "services/shared.js": "module.exports = { hooks: { before: { create() {}, optional() {} } } };",
    "services/songs.service.js": `module.exports = { name: "songs", mixins: [require("moleculer-db"), require("./shared")],
      dependencies: ["bell", { name: "crews" },
        "bel", // warning unknown-service
        { name: "bell", version: 2 }], // warning unknown-service
      settings: { populates: { same: "songs.get", own() {},
        cover: { action: "songs.gte" } } }, // error unknown-action
      hooks: { before: { "*": [], "create|update": [], "re*": [], insert: [],
        "list|fnid": [], // error bad-hook-key
        publish: [] } }, // warning bad-hook-key
      actions: { insert: false, async play(ctx) {
        ctx.emit("song.played"); ctx.emit("song.liked");
        await this.waitForServices(["crews", "crew"]); // warning unknown-service
        this.broker.cacher.clean(["songs.*", "songs.get:*", "songs.li*", "own-key:*", "**"]);
        this.broker.cacher.clean("snogs.**"); // warning bad-cache-pattern
        this.broker.cacher.del(\`songs.gte:\${ctx.params.id}\`); // warning bad-cache-pattern
      } },
      events: { "song.played"() {}, "song.liked"() {}, "song.unliked"() {}, "song.*"() {}, "far.away"() {},
        "snog.*"() {}, // warning unemitted-event
        "song.plaeyd"() {} } }; // warning unemitted-event`,
    "services/crews.service.js": `const { Service } = require("@moleculer/database");
      module.exports = { name: "crews", mixins: [Service({ cache: { cacheCleanOnDeps: ["user.changed",
          "crews.remvoed"] } })], // warning unemitted-event
        settings: { fields: { id: { type: "number", primaryKey: true }, nums: { type: "array", items: { type: "number" } },
          parent: { type: "number", populate: "crews.reslove" } } }, // error unknown-action
        actions: { go: (ctx) => [ctx.broadcast("user.changed"), ctx.call("crews.create", { nums: [1, null] })] } };`,
  });
});
