import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

rmSync("dist", { recursive: true, force: true });
// By path: the older compilers that the tests install also claim the name `tsc`.
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
for (const file of ["src/classes.js", "src/classes.d.ts"]) copyFileSync(file, `dist/${file}`);
chmodSync("dist/generator/cli/bin.js", 0o755);

// Part of the generator's cache key.
const code = readdirSync("dist", { recursive: true }).filter((file) => file.endsWith(".js"));
const hash = createHash("sha256");
for (const file of code.sort()) hash.update(readFileSync(`dist/${file}`));
writeFileSync("dist/build-id", hash.digest("hex"));
