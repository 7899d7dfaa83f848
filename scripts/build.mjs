import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { deriveOlderTypings } from "./older-typings.mjs";

rmSync("dist", { recursive: true, force: true });
// By path: the older compilers that the tests install also claim the name `tsc`.
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
for (const file of readdirSync("src", { recursive: true }).filter((name) => /\.(?:m?js|d\.ts)$/.test(name)))
  cpSync(`src/${file}`, `dist/src/${file}`);
deriveOlderTypings();
chmodSync("dist/generator/cli/bin.js", 0o755);

// Part of the generator's cache key.
const code = readdirSync("dist", { recursive: true }).filter((file) => file.endsWith(".js"));
const hash = createHash("sha256");
for (const file of code.sort()) hash.update(readFileSync(`dist/${file}`));
writeFileSync("dist/build-id", hash.digest("hex"));
