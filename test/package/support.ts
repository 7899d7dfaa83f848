import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync } from "node:fs";
import { join } from "node:path";
import { repository } from "../support/project";

export const scratch = mkdtempSync(join(process.env.TEST_SCRATCH, "install-"));
export const checkout = join(scratch, "checkout");
// Without the settings that `npm test` passes down, which belong to this repository.
export const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?:config_(?:legacy|local_prefix|omit)|package|lifecycle)/.test(name),
  ),
);
export const run = (cwd, command, ...args) => {
  try {
    return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${command} ${args.join(" ")}\n${error.stdout}${error.stderr}`);
  }
};
export const tool = (name) => join(repository, "node_modules/.bin", name);

/** Packs a snapshot of the repository, and gives the tarball's path. */
export function pack() {
  for (const file of run(repository, "git", "ls-files", "--cached", "--others", "--exclude-standard")
    .trim()
    .split("\n")) {
    cpSync(join(repository, file), join(checkout, file));
  }
  run(checkout, "git", "init", "--quiet");
  run(checkout, "git", "add", ".");
  run(
    checkout,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "--quiet",
    "--message",
    "Snapshot",
  );
  // Packing builds, which must not happen under the other tests' feet.
  cpSync(join(repository, "dist"), join(checkout, "dist"), { recursive: true });
  return join(
    checkout,
    run(checkout, "npm", "pack", "--ignore-scripts", "--silent").trim().split("\n").at(-1),
  );
}
