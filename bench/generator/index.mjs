// What gen-types costs beside `tsc --noEmit`, for each way of writing services. Build the package first.
//   node bench/generator/index.mjs [--size 1000] [--rounds 3] [--edits 200] [--only <part of a spelling's name>]
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { repository } from "../support/project.mjs";
import { count, milliseconds, progress, ratio, table } from "../support/table.mjs";
import { compilers, median, runNode } from "../support/timing.mjs";
import { command, editIn, spellings, writeServices, writeShop } from "./spellings.mjs";
import { watchEdits } from "./watch.mjs";

const { values: flags } = parseArgs({
  options: {
    size: { type: "string", default: "1000" },
    rounds: { type: "string", default: "3" },
    edits: { type: "string", default: "200" },
    only: { type: "string" },
  },
});
const size = Number(flags.size);

const own = (name) => join(repository, "bench/generator", name);

/** The median wall time and peak memory of each command, taking turns. A function in a command is run first. */
function measure(commands) {
  const once = ([cwd, ...parts]) => {
    for (const part of parts) if (typeof part === "function") part();
    const args = parts.filter((part) => typeof part === "string");
    const { stdout, wall } = runNode(["--require", own("peak-memory.cjs"), ...args], { cwd });
    return { seconds: wall, megabytes: Number(/^peak (\d+)/m.exec(stdout)?.[1]) / 1024 };
  };
  const samples = Array.from({ length: Number(flags.rounds) }, () => Object.values(commands).map(once));
  const middle = (index, key) => median(samples.map((round) => round[index][key]));
  return Object.fromEntries(
    Object.keys(commands).map((name, index) => [
      name,
      { seconds: middle(index, "seconds"), megabytes: middle(index, "megabytes") },
    ]),
  );
}

const to = (one, other, key = "seconds") => ratio(one[key], other[key]);
const newest = compilers[7].slice(0, 1);

const times = {};
for (const spelling of Object.keys(spellings).filter((name) => name.includes(flags.only ?? ""))) {
  progress(spelling);
  const root = writeServices(spelling, size);
  const { stdout } = runNode([command, "services"], { cwd: root });
  const results = readFileSync(join(root, "contracts.gen.ts"), "utf8").match(
    /=> \{ total\d+: number; label: string \}/g,
  );
  if (results?.length !== size) throw new Error(`${spelling}: not every result was inferred. ${stdout}`);
  times[spelling] = measure({
    tsc6: [root, ...compilers[6]],
    tsc7: [root, ...newest],
    cold: [root, command, "services", "--no-cache"],
    edited: [root, editIn(root), command, "services"],
    audit: [root, command, "audit", "services"],
  });
}
console.log(`### The generator, ${count(size)} actions\n`);
console.log(
  table(
    [
      "Spelling",
      "tsc 6",
      "tsc 7",
      "Cold",
      "Cold / 6",
      "Cold / 7",
      "Memory / 6",
      "Edited / 6",
      "Audit / cold",
    ],
    Object.entries(times).map(([name, { tsc6, tsc7, cold, edited, audit }]) => [
      name,
      ...[tsc6, tsc7, cold].map(({ seconds }) => milliseconds(seconds)),
      to(cold, tsc6),
      to(cold, tsc7),
      to(cold, tsc6, "megabytes"),
      to(edited, tsc6),
      to(audit, cold),
    ]),
  ),
);

if (flags.only === undefined) {
  progress("Other measures");
  const [plain, chains, fewChains] = [
    writeServices("ZodParams", size),
    ...[size, size / 10].map((each) => writeServices("Chains of calls", each)),
  ];
  const shop = writeShop();
  runNode([command, "services"], { cwd: plain });
  const other = measure({
    tsc: [plain, ...compilers[6]],
    cached: [plain, command, "services"],
    wrapper: [plain, own("call-wrapper.cjs")],
    tscShop: [shop, ...compilers[6]],
    shop: [shop, command, "src/services", "--no-cache"],
    audit: [chains, command, "audit", "services"],
    smallAudit: [fewChains, command, "audit", "services"],
  });
  const watched = await watchEdits(command, plain, Number(flags.edits));
  const quarter = (index) =>
    Math.round(median(watched.megabytes.slice((index * flags.edits) / 4, ((index + 1) * flags.edits) / 4)));
  console.log(
    `\n${table(
      ["Measure", "Ratio"],
      [
        ["Cold, the shop example, to tsc 6", to(other.shop, other.tscShop)],
        ["Nothing changed, to tsc 6", to(other.cached, other.tsc)],
        ["One service edited under `--watch`, to a cold run", to(watched, times.ZodParams.cold)],
        ["moleculer-call-wrapper, to tsc 6", to(other.wrapper, other.tsc)],
        ["Audit, to that of a tenth of the actions and calls", to(other.audit, other.smallAudit)],
        [
          "Checking `defineService`, to annotated handlers, tsc 7",
          to(times.defineService.tsc7, times.ZodParams.tsc7),
        ],
      ],
    )}\n\nResident memory of --watch over ${flags.edits} edits, by quarter: ${[0, 1, 2, 3].map(quarter).join(", ")} MB`,
  );
}
