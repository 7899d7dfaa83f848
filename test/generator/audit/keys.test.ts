import { describe, expect, test } from "vitest";
import { createProject } from "../../support/project";
import { auditOf, expectedIn, foundIn, messagesOf } from "./support";

const cacheKeys = (moleculer) => ({
  id: "",
  "filter.tag": "",
  "tags[0]": "",
  "tags.length": "",
  "#tenant": "",
  "@region": moleculer === "0.14" ? "error" : "",
  idd: "error",
  "filter.tga": "error",
  "id.value": "error",
  article: "error",
  "#tenantt": "error",
  "#unheardOf": "warning",
  "@regoin": "error",
});
const shardKeys = {
  id: "",
  "filter.tag": "",
  "#tenant": "",
  idd: "error",
  "#tenent": "error",
  "@region": "error",
};

const actionsFor = (keys, code, options) =>
  Object.entries(keys)
    .map(
      ([key, severity]) =>
        `"${code} ${key}": { ${options(key)}, params, handler },${severity && ` // ${severity} ${code}`}`,
    )
    .join("\n");

describe.each(["0.14", "0.15"])("on Moleculer %s", (moleculer) => {
  test("the keys that audit reports are those that a broker cannot tell calls apart by", () => {
    const files = {
      "tsconfig.json": null,
      "services/keys.service.js": `const params = { id: "string", tags: "string[]", filter: { $$type: "object", tag: "string" } };
const handler = (ctx) => [ctx.params.id, ctx.meta.tenant, ctx.headers?.region, ctx.broker.nodeID];
module.exports = { name: "keys", actions: {
${actionsFor(cacheKeys(moleculer), "bad-cache-key", (key) => `cache: { keys: ["${key}"] }`)}
${actionsFor(shardKeys, "bad-shard-key", (key) => `strategy: "Shard", strategyOptions: { shardKey: "${key}" }`)}
} };`,
      "run.js": `const { ServiceBroker } = require("moleculer");
const [caller, ...workers] = ["caller", "one", "two"].map((nodeID) => new ServiceBroker({ nodeID, logger: false, transporter: "Fake", cacher: nodeID === "caller" ? null : "Memory" }));
const call = (broker, name, n) => broker.call(name, { id: "i" + n, tags: Array(n).fill("t" + n), filter: { tag: "f" + n } }, { meta: { tenant: "m" + n }, headers: { region: "r" + n } });
(async () => {
  for (const worker of workers) worker.loadServices("services");
  await Promise.all([caller, ...workers].map((broker) => broker.start()));
  while (caller.registry.getServiceList({}).filter(({ name }) => name === "keys").length < 2) await new Promise((done) => setTimeout(done, 20));
  const broken = [];
  for (const key of Object.keys(require("./services/keys.service").actions)) {
    const results = [];
    const isCache = key.includes("cache");
    for (let n = 1; n <= (isCache ? 2 : 50); n++) results.push(await call(isCache ? workers[0] : caller, "keys." + key, isCache ? n : 1));
    // Calls that differ got one answer, or calls that are alike went to both nodes.
    if (new Set(results.map(String)).size === (isCache ? 1 : 2)) broken.push(key);
  }
  console.log(JSON.stringify(broken));
  await Promise.all([caller, ...workers].map((broker) => broker.stop()));
})();`,
    };
    const project = createProject(files, { moleculer });
    const report = auditOf(project);
    expect(foundIn(files, report)).toEqual(expectedIn(files));
    expect(messagesOf(report)).toMatch(/"filter.tga" .* Did you mean "filter.tag"\?/);
    expect(messagesOf(report)).toMatch(/"#tenantt" .* Did you mean "#tenant"\?/);

    const reported = report.findings.map(
      ({ code, frame, column }) => `${code} ${frame.line.substr(column, frame.length - 2)}`,
    );
    expect(JSON.parse(project.node(["run.js"]).stdout)).toEqual(reported);
  });
});

test("keys are checked against annotations, the Meta interface and what the handler reads", () => {
  const files = {
    "meta.ts": `import "moleculer-contracts";
      declare module "moleculer-contracts" { interface Meta { tenant?: string } }`,
    "services/a.service.ts": `import type { Context } from "moleculer";
    declare function search(query: unknown): void;
    type Typed = Context<{ id: string; query: Record<string, unknown> }, { user: { id: string } }>;
    export default { name: "a", actions: {
      good: { cache: { keys: ["id", "query.any.depth", "#user.id", "#tenant"] }, handler(ctx: Typed) {} },
      param: { cache: { keys: ["name"] }, handler(ctx: Typed) {} }, // error bad-cache-key
      meta: { cache: { keys: ["#user.name"] }, handler(ctx: Typed) {} }, // error bad-cache-key
      root: { cache: { keys: ["#session"] }, handler(ctx: Typed) {} }, // error bad-cache-key
      read: { cache: { keys: ["page"] }, params: { id: "string" }, handler: (ctx: any) => ctx.params.page },
      handedOn: { cache: { keys: ["page"] }, params: { id: "string" }, handler: (ctx: any) => search(ctx.params) }, // warning bad-cache-key
      untyped: { cache: { keys: ["page"] }, handler: (ctx: any) => search(ctx.params) },
      slip: { cache: { keys: ["pgae"] }, handler: (ctx: any) => ctx.params.page }, // error bad-cache-key
      custom: { cache: { keys: ["whatever"], keygen: () => "" }, handler(ctx: Typed) {} },
      computed: { strategy: "Shard", strategyOptions: { shardKey: (ctx: Typed) => ctx.params.id }, handler(ctx: Typed) {} },
      unsharded: { strategy: "Random", strategyOptions: { shardKey: "name" }, handler(ctx: Typed) {} },
    }, events: {
      "a.saved": { strategy: "Shard", strategyOptions: { shardKey: "name" }, handler(ctx: Typed) {} }, // error bad-shard-key
    } };`,
  };
  const report = auditOf(createProject(files));
  expect(foundIn(files, report), messagesOf(report)).toEqual(expectedIn(files));
});

test("with our Context and no declared meta, an unheard-of meta key is only a warning", () => {
  const files = {
    "services/a.ts": `import type { Context } from "moleculer-contracts";
      export default { name: "a", actions: { get: {
        cache: { keys: ["#tenant"] }, // warning bad-cache-key
        handler: (ctx: Context) => ctx.nodeID,
      } } };`,
  };
  expect(foundIn(files, auditOf(createProject(files)))).toEqual(expectedIn(files));
});
