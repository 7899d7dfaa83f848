import { execSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createProject, repository } from "../support/project";

/** A copy of an example as a user's project, with files of type assertions added. */
export function copyOfExample(name, files, options = {}) {
  const exactly = {
    "src/exactly.d.ts": readFileSync(join(repository, "test-d/define/exactly.ts"), "utf8"),
    "src/exactly.js": "exports.exactly = () => () => {};",
  };
  const project = createProject({ ...exactly, ...files }, options);
  cpSync(join(repository, "examples", name), project.root, { recursive: true });
  return project;
}

/** Runs the commands of an example's README where it says to, but only checks the contracts. Returns what they print. */
export function followReadme(name) {
  const readme = readFileSync(join(repository, "examples", name, "README.md"), "utf8");
  const commands = /```sh\n([^`]+)\n```/.exec(readme)[1].replace(/--strict.*/, "--check --strict");
  return commands
    .split("\n")
    .flatMap((command) => execSync(command, { cwd: repository, encoding: "utf8" }).split("\n"))
    .filter(Boolean);
}
