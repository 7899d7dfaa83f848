import { describe, expect, test } from "vitest";
import { createProject, moleculerVersions } from "../support/project";

/** Writes a value as source, for the compiler to hold against the type that we claim for it. */
const asSource = `
  export const asSource = (value: unknown, parents: unknown[] = []): string => {
    const inner = (item: unknown) => asSource(item, [...parents, value]);
    if (parents.length > 4) return "({} as any)";
    if (value instanceof Error) return "new Error()";
    if (typeof value === "function") return "((): any => {})";
    if (Array.isArray(value)) return "[" + value.map(inner).join(",") + "]";
    if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "undefined";
    return "{" + Object.entries(value).map(([key, item]) => JSON.stringify(key) + ":" + inner(item)).join(",") + "}";
  };`;

const prelude = `
  import { type ActionResult, type EventPayload, Service, ServiceBroker } from "moleculer-contracts";
  interface Actions { math: { double: (params: { n: number }) => number; fail: () => string } }
  const broker = new ServiceBroker<Actions>({ logger: false, metrics: { enabled: true }, nodeID: "a", transporter: "Fake" });
  const double = { action: "math.double", params: { n: 2 } } as const;
  const fail = { action: "math.fail" } as const;`;

/** Runs a script that prints source, and compiles the two. */
function compileWhatRuns(script, moleculer) {
  const project = createProject({ "as-source.ts": asSource, "run.ts": script }, { moleculer });
  const { stdout, stderr } = project.run("run.ts");
  expect(stderr).toBe("");
  project.write({ "claims.ts": prelude + stdout });
  expect(project.compile()).toBe("");
  return stdout;
}

describe.each(Object.keys(moleculerVersions))("on a Moleculer %s broker", (moleculer) => {
  test("mcall, $node and the internal events give values of the types that we claim", () => {
    const calls = [
      `mcall([double, double])`,
      `mcall({ double })`,
      `mcall([double, fail], { settled: true })`,
      `mcall({ double, fail }, { settled: true })`,
      `call("$node.list")`,
      `call("$node.list", { withServices: true, onlyAvailable: true })`,
      `call("$node.services")`,
      `call("$node.services", { withActions: true, withEvents: true, grouping: false })`,
      `call("$node.actions", { withEndpoints: true })`,
      `call("$node.events", { withEndpoints: true })`,
      `call("$node.metrics", { includes: "moleculer.request.*" })`,
      `call("$node.health")`,
    ];
    const claims = compileWhatRuns(
      `import Moleculer from "moleculer";
      import { asSource } from "./as-source";
      ${prelude}
      class Maths extends Service<Actions, "math"> {
        constructor(broker: ServiceBroker<Actions>) {
          super(broker);
          this.parseServiceSchema({
            name: "math",
            actions: { double: (ctx) => ctx.params.n * 2, fail: () => Promise.reject(new Error()) },
            events: {
              "$**": (ctx) => console.log(asSource(ctx.params).replace(/.*/, (value) =>
                \`((_: EventPayload<"\${ctx.eventName}">) => {})(\${value});\`)),
            },
          });
        }
      }
      (async () => {
        const isMoleculers = broker instanceof Moleculer.ServiceBroker && broker.createService(Maths) instanceof Moleculer.Service;
        if (!isMoleculers) throw new Error("Not Moleculer's classes");
        const other = new ServiceBroker({ logger: false, nodeID: "b", transporter: "Fake" });
        await broker.start();
        await other.start();
        await broker.ping("b");
        await other.stop();
        ${calls
          .map(
            (call) =>
              `console.log(${JSON.stringify(`broker.${call}.then((value) => { value =`)}, asSource(await broker.${call}), "});");`,
          )
          .join("\n")}
        await broker.stop();
      })();`,
      moleculer,
    );
    expect(claims).toContain(`[{"status":"fulfilled","value":4},{"status":"rejected","reason":new Error()}]`);
    expect(claims).toContain(`{ double, fail }, { settled: true }).then((value) => { value = {"double":4} }`);
    for (const event of [
      "$broker.started",
      "$node.connected",
      "$node.pong",
      "$node.disconnected",
      "$services.changed",
    ])
      expect(claims).toContain(`EventPayload<"${event}">`);
  });

  test("a wildcard's type holds exactly the events that reach its listener, and admits the same", () => {
    const names =
      "a a.b a.c a.b.c a.b.c.d a..b aXb ab abc b.b x.a.b user users user.x user.x.y a.created aXcreated a.b.created";
    const patterns =
      "* ** a.* a.** a* a** user* a?b ?.b *.b *.created **.created a.*.* a.*.c a.**.d *.* a.b.* *b a.?";
    const claims = compileWhatRuns(
      `import { ServiceBroker } from "moleculer-contracts";
      const names = "${names}".split(" ");
      const heard = new Map("${patterns}".split(" ").map((pattern) => [pattern, [] as string[]]));
      const broker = new ServiceBroker({ logger: false });
      for (const [pattern, events] of heard)
        broker.createService({ name: "on" + pattern, events: { [pattern]: (ctx: any) => void events.push(ctx.eventName) } });
      (async () => {
        await broker.start();
        for (const name of names) await broker.emit(name);
        console.log("type Events = {", names.map((name) => \`"\${name}": "\${name}"\`).join(), "};");
        for (const [pattern, events] of heard) {
          const own = events.filter((name) => name[0] !== "$");
          console.log(\`({\${own.map((name) => \`"\${name}": 1\`)}}) satisfies Record<Extract<EventPayload<"\${pattern}", Events>, string>, 1>;\`);
          if (!/\\w/.test(pattern)) continue;
          for (const name of names)
            console.log(own.includes(name) ? "" : "// @ts-expect-error\\n", \`new ServiceBroker<{}, { "\${pattern}": unknown }>().emit("\${name}");\`);
        }
        await broker.stop();
      })();`,
      moleculer,
    );
    expect(claims).toContain(`({"a.b.c": 1,"a.b.created": 1}) satisfies`);
  });

  test("a schema fits the key under which the broker registers it, and no other", () => {
    const identities = [
      { name: "s" },
      { name: "s", version: 2 },
      { name: "s", version: 0 },
      { name: "s", version: "2" },
      { name: "s", version: "staging" },
      { name: "s.t", version: "1.5" },
      { name: "v2.s" },
      { name: "s", version: 2, settings: { $noVersionPrefix: true } },
      { name: "s", version: 2, settings: { $noServiceNamePrefix: true } },
    ];
    const claims = compileWhatRuns(
      `import { ServiceBroker } from "moleculer-contracts";
      const identities: any[] = ${JSON.stringify(identities)};
      const keys = identities.map((identity) => {
        const service = new ServiceBroker({ logger: false }).createService({ ...identity, actions: { a() {} } });
        return Object.keys((service as any)._serviceSpecification.actions)[0].replace(/\\.?a$/, "");
      });
      console.log('import type { ServiceSchemaFor } from "moleculer-contracts";');
      for (const [index, identity] of identities.entries())
        for (const key of new Set(keys))
          console.log(key === keys[index] ? "" : "// @ts-expect-error\\n",
            \`(\${JSON.stringify(identity)}) satisfies ServiceSchemaFor<"\${key}", {}, {}>;\`);`,
      moleculer,
    );
    for (const key of ["s", "v0.s", "2.s", "staging.s", "1.5.s.t", ""])
      expect(claims).toContain(`For<"${key}",`);
  });
});
