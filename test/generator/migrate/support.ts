import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";

export function commitAll({ root }) {
  const git = (...args) =>
    execFileSync(
      "git",
      ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "core.autocrlf=false", ...args],
      { cwd: root },
    );
  git("init", "--quiet");
  git("add", ".");
  git("commit", "--quiet", "--message", "Snapshot");
}

/** Every file of a project, by its path, with its bytes as text. */
export const snapshotOf = ({ root, path }) =>
  Object.fromEntries(
    readdirSync(root, { recursive: true })
      .filter((file) => !/^(?:\.git|node_modules)\b/.test(file) && statSync(path(file)).isFile())
      .map((file) => [file, readFileSync(path(file), "latin1")]),
  );
