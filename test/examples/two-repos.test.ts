import { randomUUID } from "node:crypto";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { freePorts, natsUrl, startProcess } from "../support/processes";
import { createProject, repository } from "../support/project";

const example = join(repository, "examples/two-repos");
const tsx = pathToFileURL(require.resolve("tsx")).href;
const packages = {};

// Copied to folders that are not even neighbours, so that neither can reach the other's source.
beforeAll(() => {
  for (const name of ["catalog", "orders"]) {
    packages[name] = createProject({}, { folder: name });
    const filter = (path) => !path.endsWith("node_modules");
    cpSync(join(example, name), packages[name].root, { recursive: true, filter });
  }
});

test.each([
  ["catalog", "orders"],
  ["orders", "catalog"],
])("the contracts of %s are current, there and in %s", (name, other) => {
  const project = packages[name];
  expect(project.genTypes("src/services", "--check", "--strict")).toMatchObject({ status: 0 });
  const shared = packages[other].path(`src/${name}.gen.ts`);
  expect(project.genTypes("src/services", "--standalone", "--check", "--strict", "-o", shared)).toMatchObject(
    { status: 0 },
  );
  expect(project.compile()).toBe("");
});

/** The values that a process printed, each after the name of its action or event. */
function arrivals({ output }) {
  return Object.fromEntries(
    [...output.stdout.matchAll(/^([\w.]+) (\{.*\})$/gm)].map(([, name, json]) => [name, JSON.parse(json)]),
  );
}

/** Compiles each value as a literal of its generated type, so that a missing, extra or mistyped key fails. */
function expectToFit(project, values, mistakes) {
  const lines = Object.entries(values).map(([name, value], index) => {
    const type = `${name === "order.placed" ? "EventPayload" : "ActionResult"}<"${name}">`;
    return `const right${index}: ${type} = ${JSON.stringify(value)};
      // @ts-expect-error
      const wrong${index}: ${type} = ${JSON.stringify({ ...value, [Object.keys(value)[0]]: false })};`;
  });
  project.write({
    "arrivals/arrivals.ts": `import type { ActionResult, Context, EventPayload } from "moleculer-contracts";
      declare const ctx: Context;
      ${[...lines, ...mistakes.map((mistake) => `// @ts-expect-error\n${mistake}`)].join("\n")}`,
    "arrivals/tsconfig.json": { extends: "../tsconfig.json", include: [".", "../src"] },
  });
  expect(project.compile(7, "-p", "arrivals")).toBe("");
}

test.each(["TCP", ...(natsUrl ? ["NATS"] : [])])("the two call each other over %s", async (transporter) => {
  const ports = await freePorts(2);
  const env = {
    NATS_URL: transporter === "NATS" ? natsUrl : undefined,
    NAMESPACE: randomUUID(),
    PEERS: `127.0.0.1:${ports[0]}/catalog,127.0.0.1:${ports[1]}/orders`,
  };
  const [catalog, orders] = [packages.catalog, packages.orders].map(({ root }) =>
    startProcess(root, ["--import", tsx, "src/main.ts"], env),
  );
  onTestFinished(() => Promise.all([catalog.stop(), orders.stop()]));
  await Promise.all([orders.printed("orders.place"), catalog.printed("orders.get")]);

  const product = { sku: "kettle", title: "Copper kettle", price: 4900, stock: 5 };
  expect(arrivals(orders)).toEqual({ "v1.products.get": product, "orders.place": { id: 1, total: 9800 } });
  expect(arrivals(catalog)).toEqual({
    "order.placed": { id: 1 },
    "orders.get": { id: 1, product, quantity: 2, total: 9800 },
  });
  expectToFit(packages.orders, arrivals(orders), [
    'ctx.call("v1.products.take", { sku: "kettle", quantity: 1 });',
    'ctx.call("v1.products.get", { sku: 1 });',
  ]);
  expectToFit(packages.catalog, arrivals(catalog), [
    'ctx.call("orders.place", { quantity: 1 });',
    'ctx.emit("order.placed", {});',
  ]);

  // What the running nodes publish agrees with the sources of each.
  const from =
    transporter === "NATS"
      ? ["--from", natsUrl, "--namespace", env.NAMESPACE]
      : ["--from", `tcp://${env.PEERS}`];
  for (const project of Object.values(packages)) {
    const args = [
      join(repository, "dist/generator/cli/bin.js"),
      "src/services",
      ...from,
      "--strict",
      "-o",
      "src/live.gen.ts",
    ];
    const { status, stdout, stderr } = await startProcess(project.root, args).ended;
    expect(status, stdout + stderr).toBe(0);
    expect(project.read("src/live.gen.ts")).toMatch(
      /orders: \{[\s\S]*place:[\s\S]*"v1\.products": \{[\s\S]*get:/,
    );
    rmSync(project.path("src/live.gen.ts"));
  }
});
