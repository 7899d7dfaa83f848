import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const repository = fileURLToPath(new URL("../..", import.meta.url));
export const installed = (name) => join(repository, "node_modules", name);

export const compilerOptions = {
  target: "es2022",
  module: "node16",
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  types: ["node"],
};

const packages = {
  "@trpc": installed("@trpc"),
  "@types": installed("@types"),
  moleculer: installed("moleculer"),

  "moleculer-zod-validator": installed("moleculer-zod-validator-4"),
  zod: installed("zod"),
};

/** Writes a project that uses the built package to a temporary folder, which lasts until the process ends. */
export function writeProject(files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "moleculer-contracts-bench-")));
  process.setMaxListeners(process.getMaxListeners() + 1);
  process.on("exit", () => rmSync(root, { recursive: true, force: true }));
  const all = { "package.json": { name: "bench" }, "tsconfig.json": { compilerOptions }, ...files };
  for (const [file, content] of Object.entries(all)) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), typeof content === "string" ? content : JSON.stringify(content));
  }
  mkdirSync(join(root, "node_modules"));
  for (const [name, target] of Object.entries(packages))
    symlinkSync(target, join(root, "node_modules", name), "junction");
  // A copy, as an install makes: through a link, our typings would count as the project's own files.
  for (const part of ["package.json", "dist"])
    cpSync(join(repository, part), join(root, "node_modules/moleculer-contracts", part), { recursive: true });
  return root;
}
