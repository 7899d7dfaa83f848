// What gen-types costs beside `tsc --noEmit`. Build the package first.
//   node bench/generator/index.mjs [--sizes 100,1000] [--rounds 5] [--edits 200]
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { repository } from "../support/project.mjs";
import { count, milliseconds, progress, ratio, table } from "../support/table.mjs";
import { compilers, median, runNode } from "../support/timing.mjs";
import { writeDefinedServices, writeServices } from "./services.mjs";
import { watchEdits } from "./watch.mjs";

const { values: flags } = parseArgs({
  options: {
    sizes: { type: "string", default: "100,1000,10000" },
    rounds: { type: "string" },
    edits: { type: "string", default: "200" },
  },
});
const command = join(repository, "dist/generator/cli/bin.js");
const own = (name) => join(repository, "bench/generator", name);

/** The median wall time and peak memory of each command, taking turns. */
function measure(commands, rounds) {
  const once = ([cwd, ...args]) => {
    const { stdout, wall } = runNode(["--require", own("peak-memory.cjs"), ...args], { cwd });
    return { seconds: wall, megabytes: Number(/^peak (\d+)/m.exec(stdout)[1]) / 1024 };
  };
  const samples = Array.from({ length: rounds }, () => Object.values(commands).map(once));
  const middle = (index, key) => median(samples.map((round) => round[index][key]));
  return Object.fromEntries(
    Object.keys(commands).map((name, index) => [
      name,
      { seconds: middle(index, "seconds"), megabytes: middle(index, "megabytes") },
    ]),
  );
}

const columns = [];
let memoryNote = "";
for (const size of flags.sizes.split(",").map(Number)) {
  progress(`Generating ${count(size)} actions`);
  const [plain, chained] = [false, true].map((isChained) => writeServices(size, isChained));
  // The compiler needs minutes and gigabytes for these at the largest size.
  const [defined, withThis] =
    size === 1000 ? [false, true].map((usesThis) => writeDefinedServices(size, usesThis)) : [];
  for (const root of [plain, chained, defined, withThis].filter(Boolean)) {
    const { stdout } = runNode([command, "services"], { cwd: root });
    const results = readFileSync(join(root, "contracts.gen.ts"), "utf8").match(
      /=> \{ total\d+: number; label: string \}/g,
    );
    if (results?.length !== size) throw new Error(`Not every result was inferred: ${stdout}`);
  }
  const times = measure(
    {
      tsc: [plain, ...compilers[6]],
      cold: [plain, command, "services", "--no-cache"],
      cached: [plain, command, "services"],
      tscChained: [chained, ...compilers[6]],
      coldChained: [chained, command, "services", "--no-cache"],
      ...(defined && {
        tscDefined: [defined, ...compilers[6]],
        coldDefined: [defined, command, "services", "--no-cache"],
        tscWithThis: [withThis, ...compilers[6]],
        coldWithThis: [withThis, command, "services", "--no-cache"],
      }),
      wrapper: [plain, own("call-wrapper.cjs")],
    },
    Number(flags.rounds ?? (size <= 1000 ? 3 : 1)),
  );
  const edits = size === 1000 ? Number(flags.edits) : 9;
  const watched = await watchEdits(command, plain, edits);
  if (edits >= 100 && watched.megabytes[0]) {
    const quarter = (index) =>
      Math.round(median(watched.megabytes.slice((index * edits) / 4, ((index + 1) * edits) / 4)));
    memoryNote = `\nResident memory of --watch over ${edits} edits at 1,000 actions, by quarter: ${[0, 1, 2, 3].map(quarter).join(", ")} MB`;
  }
  columns.push({ size, ...times, watched, growth: ratio(times.cold.seconds, columns.at(-1)?.cold.seconds) });
}

const timed = (name, peer) => (column) =>
  column[name] &&
  `${milliseconds(column[name].seconds)} (${ratio(column[name].seconds, column[peer].seconds)})`;
const sized = (name, peer) => (column) =>
  column[name] &&
  `${count(Math.round(column[name].megabytes))} MB (${ratio(column[name].megabytes, column[peer].megabytes)})`;
const rows = {
  "`tsc --noEmit`, TypeScript 6": ({ tsc }) =>
    `${milliseconds(tsc.seconds)}, ${count(Math.round(tsc.megabytes))} MB`,
  "Cold (to tsc)": timed("cold", "tsc"),
  "Cold, peak memory (to tsc)": sized("cold", "tsc"),
  "Cold, to the size before": ({ growth }) => growth,
  "Cold with chains (to tsc on the same)": timed("coldChained", "tscChained"),
  "Cold with chains, peak memory": sized("coldChained", "tscChained"),
  "Cold with `defineService` (to tsc on the same)": timed("coldDefined", "tscDefined"),
  "Cold with `defineService`, peak memory": sized("coldDefined", "tscDefined"),
  "The same, every handler using `this`": timed("coldWithThis", "tscWithThis"),
  "The same, peak memory": sized("coldWithThis", "tscWithThis"),
  "Nothing changed (to tsc)": timed("cached", "tsc"),
  "`--watch`, one service edited (to cold)": timed("watched", "cold"),
  "moleculer-call-wrapper (to tsc)": timed("wrapper", "tsc"),
};
console.log("### The generator\n");
console.log(
  table(
    ["Actions", ...columns.map(({ size }) => count(size))],
    Object.entries(rows).map(([name, cell]) => [name, ...columns.map((column) => cell(column) ?? "-")]),
  ),
);
console.log(memoryNote);
