// Every benchmark, one after the other: `npm run bench`. Each also runs alone, with flags of its own.
import { execFileSync } from "node:child_process";
import { cpus, totalmem } from "node:os";
import { fileURLToPath } from "node:url";

const memory = Math.round(totalmem() / 2 ** 30);
console.log(
  `Node ${process.versions.node}, ${process.platform}, ${cpus().length} cores (${cpus()[0]?.model}), ${memory} GiB\n`,
);
const benchmarks = [
  ["types", "--only", "check", "--compilers", "7"],
  // Beyond these sizes the peers take minutes a round on the older compiler.
  ["types", "--only", "check", "--compilers", "6", "--sizes", "100,1000", "--rounds", "3"],
  ["types", "--only", "completion", "--sizes", "100,1000"],
  ["generator"],
  ["profile"],
  ["editor"],
  ["validator"],
];
for (const [name, ...flags] of benchmarks) {
  const script = fileURLToPath(new URL(`${name}/index.mjs`, import.meta.url));
  execFileSync(process.execPath, [script, ...flags], { stdio: "inherit" });
}
