// Every benchmark, one after the other: `npm run bench`. Each also runs alone, with flags of its own.
import { execFileSync } from "node:child_process";
import { cpus, totalmem } from "node:os";
import { fileURLToPath } from "node:url";

const memory = Math.round(totalmem() / 2 ** 30);
console.log(
  `Node ${process.versions.node}, ${process.platform}, ${cpus().length} cores (${cpus()[0]?.model}), ${memory} GiB\n`,
);
for (const name of ["types", "generator", "validator"]) {
  execFileSync(process.execPath, [fileURLToPath(new URL(`${name}/index.mjs`, import.meta.url))], {
    stdio: "inherit",
  });
}
