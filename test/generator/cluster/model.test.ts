import { describe, expect, test } from "vitest";
import { contractsOfCluster } from "../../../generator/cluster";
import { printContracts } from "../../../generator/print/contracts-file";
import { warnInto } from "../../../generator/support/diagnostics";
import { ServiceBroker, Subscriptions } from "../../../src";
import { foreignNodes } from "../../support/foreign-nodes";
import { createProject } from "../../support/project";
import { typeText } from "../../support/type-text";

const $schema = "https://json-schema.org/draft/2020-12/schema";

/** A service `s` with the given params for each action. */
const serviceWith = (actions, name = "s") => ({
  name,
  actions: Object.fromEntries(
    Object.entries(actions).map(([key, params]) => [`${name}.${key}`, { name: `${name}.${key}`, params }]),
  ),
});

function read(nodes, sources) {
  const diagnostics = [];
  const announcements = Object.entries(nodes).map(([id, services]) => ({
    nodes: [id],
    services: JSON.stringify(services),
  }));
  const model = contractsOfCluster(announcements, warnInto(diagnostics), sources);
  const actions = model.services.flatMap(({ prefix, actions }) =>
    actions.map((action) => [`${prefix} ${action.localName}`, typeText(action.params)]),
  );
  return {
    model,
    actions: Object.fromEntries(actions),
    warnings: diagnostics.map(({ code, message }) => `${code}: ${message}`),
  };
}

test("reads nodes in Python, Go and Java", () => {
  const { model, actions, warnings } = read(
    Object.fromEntries(Object.entries(foreignNodes).map(([id, info]) => [id, info.services])),
  );
  expect(actions).toEqual({
    "clock now": "object",
    "ml predict": "object",
    "v1.ledger post": "object",
    "v2.geo locate": "object",
  });
  expect(model.services.map((service) => service.name)).toEqual([
    "audit",
    "clock",
    "ml",
    "v1.ledger",
    "v2.geo",
  ]);
  expect(model.events.map((event) => event.name)).toEqual([
    "cache.clean.*",
    "ledger.posted",
    "model.trained",
  ]);
  expect(warnings).toEqual([]);
});

test("leaves out what other nodes cannot use, and keeps unprefixed actions", () => {
  const actions = {
    ping: {},
    "s.a": { visibility: "public" },
    "s.b": { visibility: "protected" },
    "s.c": { visibility: "private" },
  };
  const events = { "**": {}, "$node.connected": {} };
  const result = read({ one: [{ name: "s", actions, events }, serviceWith({ list: {} }, "$node")] });
  expect([result.actions, result.model.events]).toEqual([{ " ping": "object", "s a": "object" }, []]);
});

test("where nodes disagree, a call must satisfy both, whichever answered first", () => {
  const [old, next] = [
    [serviceWith({ a: { id: "string" } })],
    [serviceWith({ a: { id: "string", n: "number" } })],
  ];
  const { actions, warnings, model } = read({ old, next });
  expect(actions["s a"]).toBe("{ id: string; n: number } & { id: string }");
  expect(warnings).toEqual([expect.stringMatching(/^cluster-disagreement: .*"s\.a"/)]);
  expect(printContracts(read({ a: next, b: old }).model)).toBe(printContracts(model));
  expect(read({ old, twin: [serviceWith({ a: { id: { type: "string", min: 1 } } })] }).warnings).toEqual([]);
});

test("fields that only look like Zod's or JSON Schema's keys are fields", () => {
  const { actions, warnings } = read({
    one: [serviceWith({ a: { $schema: "string", def: { type: "string" }, type: "string" } })],
  });
  expect([actions["s a"], warnings]).toEqual(["{ $schema: string; def: string; type: string }", []]);
});

test("what is malformed or too large is reported, and the rest is kept", () => {
  const { actions, warnings } = read({
    one: [
      null,
      { name: 7 },
      { name: "t", actions: "none", events: { a: null } },
      serviceWith({
        good: { a: "string" },
        odd: 7,
        ["x".repeat(300)]: {},
        huge: { ["k".repeat(1_100_000)]: "any" },
      }),
    ],
  });
  expect(actions).toEqual({ "s good": "{ a: string }", "s odd": "object", "s huge": "object" });
  expect(warnings).toEqual([
    expect.stringMatching(/^cluster-malformed: .* 5 /),
    expect.stringMatching(/^cluster-schema: .*"s\.huge".*too large/),
  ]);
  const many = Object.fromEntries(Array.from({ length: 50_010 }, (_, index) => [index, undefined]));
  expect(read({ one: [serviceWith(many)] }).warnings).toEqual([
    expect.stringMatching(/^cluster-limit: 11 actions/),
  ]);
});

test("names and descriptions stay inert, in the output and in warnings", () => {
  const odd = [
    "*/ export const leak = 1; /*",
    '"; export const leak = 1; "',
    "`${1}`",
    "a\n// @ts-nocheck\u2028b",
    "\u001b[2J",
    "__proto__",
    "\\",
  ];
  const services = odd.map((text) => ({
    name: text,
    events: { [text]: { description: text, params: { [text]: { type: "enum", values: odd } } } },
    actions: {
      [`${text}.${text}`]: { description: text, deprecated: text, params: { [text]: text } },
      [`${text}.json`]: {
        params: {
          $schema,
          $defs: { [text]: { description: text, items: { $ref: `#/$defs/${text}` } } },
          properties: { [text]: { description: text, const: text }, list: { $ref: `#/$defs/${text}` } },
        },
      },
    },
  }));
  const { model, warnings } = read({ "\u001b[2J\n": services });
  const project = createProject({
    "contracts.gen.ts": printContracts(model),
    "main.ts": `import * as contracts from "./contracts.gen";
      const names: (keyof contracts.ActionsMapping & keyof contracts.EventsMapping)[] = ${JSON.stringify(odd)};
      const exportsNoValue: [keyof typeof contracts] extends [never] ? true : false = true;`,
  });
  expect(project.compile()).toBe("");
  expect(warnings.length).toBeGreaterThanOrEqual(odd.length);
  expect(warnings.join("")).not.toMatch(/[\p{Cc}\u2028]/u);
});

describe("drift", () => {
  const driftOf = (ours, theirs) =>
    read({ live: [serviceWith({ a: theirs })] }, read({ source: [serviceWith({ a: ours })] }).model).warnings;
  test.each([
    [{ a: "string" }, { a: "number" }, "`a` is string in the sources and number in the cluster"],
    [{ a: "string" }, { a: "string|optional" }, "`a` is required in the sources only"],
    [{ a: "string", b: "string|optional" }, { a: "string" }, "`b` is in the sources only"],
    [
      { a: { $$type: "object", x: "any" } },
      { a: { $$type: "object", x: "any", y: "any" } },
      "`a.y` is in the cluster only",
    ],
    [
      { a: "string[]" },
      { a: { type: "array", enum: ["x"] } },
      '`a[]` is string in the sources and "x" in the cluster',
    ],
    [undefined, { a: "string" }, "a schema in the cluster only"],
  ])("%j against %j", (ours, theirs, difference) => {
    expect(driftOf(ours, theirs)).toEqual([expect.stringContaining(difference)]);
  });

  test.each([
    [{ a: "string|min:2" }, { a: "email" }],
    [{ a: { $$type: "object", x: "string" } }, { a: "object" }],
    [{ a: "date" }, { $schema, properties: { a: {} }, required: ["a"] }],
    [{ a: "string" }, undefined],
    [
      { $schema, properties: { next: { $ref: "#" } } },
      { $schema, type: "object", properties: { next: { $ref: "#" } } },
    ],
  ])("%j against %j is none", (ours, theirs) => {
    expect(driftOf(ours, theirs)).toEqual([]);
  });

  test("sources win, and the cluster adds what they lack", () => {
    const sources = read({
      source: [
        serviceWith({ a: { x: "string" }, gone: {} }),
        serviceWith({}, "open"),
        serviceWith({}, "down"),
      ],
    }).model;
    sources.services.find((service) => service.name === "open").open = true;
    const live = [
      serviceWith({ a: { x: "alias" }, made: { y: "number" } }),
      serviceWith({ b: {} }, "open"),
      serviceWith({ c: {} }, "other"),
    ];
    const { actions, warnings } = read({ live }, sources);
    expect(actions).toEqual({
      "s a": "{ x: string }",
      "s gone": "object",
      "s made": "{ y: number }",
      "open b": "object",
      "other c": "object",
    });
    expect(warnings).toEqual(
      [
        /No node runs the service "down"/,
        /No node offers the action "s\.gone"/,
        /"s\.made", which the sources lack/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });
});

test("what a node has subscribed to at the moment is no contract", async () => {
  const broker = new ServiceBroker({ logger: false, registry: { stopDelay: 0 } });
  const mail = broker.createService({
    name: "mail",
    mixins: [Subscriptions],
    events: { "user.created"() {} },
  });
  await broker.start();
  mail.subscribe("order.paid", () => {});
  const { model, warnings } = read({ one: broker.registry.services.getLocalNodeServices() });
  await broker.stop();
  expect([model.services, model.events].map((all) => all.map(({ name }) => name))).toEqual([
    ["mail"],
    ["user.created"],
  ]);
  expect(warnings).toEqual([]);
});

test("keeps a public action apart from the published ones", () => {
  const actions = { "s.a": { name: "s.a" }, "s.b": { name: "s.b", visibility: "public" } };
  const { model } = read({ node: [{ name: "s", actions }] });
  expect(model.services[0].actions.map(({ visibility }) => visibility)).toEqual(["published", "public"]);
});
