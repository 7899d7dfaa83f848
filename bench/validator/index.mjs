// Calls a second through a local broker.call, for each validator. Run `npm run build` first.
// Usage: node bench/validator/index.mjs [rounds] [calls per round]
import { createRequire } from "node:module";
import { cpus } from "node:os";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";

const require = createRequire(import.meta.url);
const { z } = require("zod");

const statuses = ["active", "blocked", "new"];
const cases = {
  flat: {
    params: () => ({ id: 7, name: "Ada", status: "active" }),
    bad: { id: "7", name: "Ada", status: "active" },
    shape: { id: z.number(), name: z.string(), status: z.enum(statuses) },
    rules: { id: "number", name: "string", status: { type: "enum", values: statuses } },
  },
  nested: {
    params: () => ({
      customer: { id: 7, address: { city: "Turin", zip: "10121" } },
      items: [1, 2, 3].map((quantity) => ({ sku: "A-1", quantity })),
    }),
    bad: {
      customer: { id: 7, address: { city: "Turin", zip: "10121" } },
      items: [{ sku: "A-1", quantity: 0 }],
    },
    shape: {
      customer: z.object({ id: z.number(), address: z.object({ city: z.string(), zip: z.string().min(4) }) }),
      items: z.array(z.object({ sku: z.string(), quantity: z.number().min(1) })),
      gift: z.boolean().default(false),
    },
    rules: {
      customer: {
        $$type: "object",
        id: "number",
        address: { $$type: "object", city: "string", zip: "string|min:4" },
      },
      items: { type: "array", items: { $$type: "object", sku: "string", quantity: "number|min:1" } },
      gift: "boolean|default:false",
    },
  },
};

const withZod = (name) => (schema) => {
  const { ZodParams, ZodValidator } = require(name);
  return { validator: new ZodValidator(), params: new ZodParams(schema.shape).schema };
};
const ours = "moleculer-contracts";
const validators = {
  [ours]: withZod("../../dist/src/zod/index.js"),
  "moleculer-zod-validator 4": withZod("moleculer-zod-validator-4"),
  "Moleculer's default": ({ rules }) => ({ validator: true, params: rules }),
};
const versions = { 0.14: "moleculer", 0.15: "moleculer-0.15" };

/** Each contender has a thread, so that none runs on code that the engine optimised for another. */
async function serve({ version, schema, contender }) {
  const { ServiceBroker } = require(versions[version]);
  const { validator, params } = validators[contender](cases[schema]);
  const broker = new ServiceBroker({ logger: false, validator });
  broker.createService({ name: "bench", actions: { run: { params, handler: (ctx) => ctx.params } } });
  await broker.start();
  const refusal = await broker.call("bench.run", cases[schema].bad).catch((error) => error);
  if (refusal.code !== 422) throw new Error(`${contender} let bad ${schema} params through`);
  const fresh = cases[schema].params;
  parentPort.on("message", async (calls) => {
    const start = performance.now();
    for (let call = 0; call < calls; call++) await broker.call("bench.run", fresh());
    parentPort.postMessage(calls / (performance.now() - start) / 1000);
  });
}

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

async function measure(version, schema, rounds, calls) {
  const runs = Object.keys(validators).map((contender) => ({
    worker: new Worker(new URL(import.meta.url), { workerData: { version, schema, contender } }),
    rates: [],
  }));
  const warmUp = 3;
  for (let round = 0; round < warmUp + rounds; round++) {
    // Rotated, so that a busy moment on the machine does not always hit the same contender.
    for (let turn = 0; turn < runs.length; turn++) {
      const { worker, rates } = runs[(round + turn) % runs.length];
      worker.postMessage(calls);
      const rate = await new Promise((resolve) => worker.once("message", resolve));
      if (round >= warmUp) rates.push(rate);
    }
  }
  await Promise.all(runs.map(({ worker }) => worker.terminate()));
  const [own, ...peers] = runs.map(({ rates }) => rates);
  const ratios = peers.map((rates) => median(rates.map((rate, round) => own[round] / rate)));
  return [...[own, ...peers].map(median), ...ratios].map((figure) => figure.toFixed(2));
}

async function report([rounds = 31, calls = 50_000]) {
  const names = Object.keys(validators);
  const columns = ["Moleculer", "Schema", ...names, ...names.slice(1).map((name) => `Ratio to ${name}`)];
  const print = (cells) => console.log(`| ${cells.join(" | ")} |`);
  console.log(`Millions of calls a second: medians of ${rounds} interleaved rounds of ${calls} calls.`);
  console.log(`Node ${process.version}, Zod ${require("zod/package.json").version}, ${cpus()[0]?.model}\n`);
  print(columns);
  print(columns.map(() => "---"));
  for (const version of Object.keys(versions)) {
    for (const schema of Object.keys(cases)) {
      print([version, schema, ...(await measure(version, schema, rounds, calls))]);
    }
  }
}

await (isMainThread ? report(process.argv.slice(2).map(Number)) : serve(workerData));
