// What the types cost at call sites and in the editor. Build the package first.
//   node bench/types/index.mjs [--sizes 100,1000] [--compilers 7,6] [--rounds 5] [--only check|completion]
import { parseArgs } from "node:util";
import { count, milliseconds, progress, ratio, table } from "../support/table.mjs";
import { compilers } from "../support/timing.mjs";
import { checkTimes } from "./check-time.mjs";
import { completionSeconds } from "./completion.mjs";
import { peers } from "./peers.mjs";

const { values: flags } = parseArgs({
  options: {
    sizes: { type: "string", default: "100,1000,3000,10000" },
    compilers: { type: "string", default: "7,6" },
    rounds: { type: "string" },
    only: { type: "string" },
  },
});
const sizes = flags.sizes.split(",").map(Number);
const versions = flags.compilers.split(",");

function demand(condition, message) {
  if (condition) return;
  console.error(message);
  process.exit(2);
}
const isCount = (value) => Number.isInteger(value) && value > 0;
demand(
  sizes.every((size) => isCount(size / 10)),
  "--sizes takes multiples of ten, such as 100,1000",
);
demand(
  versions.every((version) => version in compilers),
  "--compilers takes 7, 6 or 7,6",
);
demand(isCount(Number(flags.rounds ?? 1)), "--rounds takes a whole number above zero");
demand([undefined, "check", "completion"].includes(flags.only), "--only takes check or completion");

/** The peers take minutes a round on the largest projects. */
const roundsFor = (size) => Number(flags.rounds ?? (size <= 1000 ? 5 : size <= 3000 ? 3 : 1));

function checkTable(version) {
  const times = sizes.map((size) => {
    progress(`Checking ${count(size)} actions on TypeScript ${version}`);
    return checkTimes(peers, { size, version, rounds: roundsFor(size) });
  });
  const rows = Object.entries({ added: "Added by the calls", whole: "Whole project" }).flatMap(
    ([part, label]) =>
      sizes.map((size, index) => {
        const { contracts, plain, byHand, trpc } = times[index][part];
        const ratios = [plain, byHand, trpc, times[index - 1]?.[part].contracts].map((peer) =>
          ratio(contracts, peer),
        );
        return [label, count(size), ...[contracts, plain, byHand, trpc].map(milliseconds), ...ratios];
      }),
  );
  const header = ["Check time", "Actions", "Ours", "Plain functions", "By hand", "tRPC 11"];
  return table([...header, "Ours / plain", "Ours / by hand", "Ours / tRPC", "Ours / size above"], rows);
}

function completionTable() {
  const rows = sizes.flatMap((size) => {
    progress(`Completing among ${count(size)} actions`);
    const seconds = completionSeconds(
      { ours: peers.contracts, trpc: peers.trpc },
      { size, rounds: 2 * roundsFor(size) + 1 },
    );
    return ["name", "params"].map((part) => {
      const [ours, trpc] = [seconds[`ours ${part}`], seconds[`trpc ${part}`]];
      return [count(size), part, milliseconds(ours), milliseconds(trpc), ratio(ours, trpc)];
    });
  });
  return table(["Actions", "Completion of", "Ours", "tRPC 11", "Ours / tRPC"], rows);
}

if (flags.only !== "completion") {
  for (const version of versions)
    console.log(`### Call sites, TypeScript ${version}, one thread\n\n${checkTable(version)}\n`);
}
if (flags.only !== "check")
  console.log(`### Completion after an edit, TypeScript 6\n\n${completionTable()}\n`);
