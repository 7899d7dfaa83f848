import { spawnSync } from "node:child_process";
import { realPathOf } from "../load/disk";
import { absolute, ancestors } from "../support/paths";

/** The paths that a git command lists, from the top of the repository around `cwd`. Nothing outside of one. */
function listed(cwd: string, args: string[], input?: string): Set<string> | undefined {
  const git = (...all: string[]) =>
    spawnSync("git", all, { cwd, input, encoding: "utf8", maxBuffer: 2 ** 30 });
  const top = git("rev-parse", "--show-toplevel");
  if (top.status !== 0) return undefined;
  const root = realPathOf(top.stdout.replace(/\r?\n$/, ""));
  const names = git("-C", root, ...args).stdout.split("\0");
  return new Set(names.filter(Boolean).map((name) => absolute(root, name)));
}

export function ignoredAmong(cwd: string, files: string[]): Set<string> {
  const ignored = listed(cwd, ["check-ignore", "-z", "--stdin"], files.join("\0")) ?? new Set();
  // A project that lies in an ignored folder of some other repository is not ignored by its own.
  return ignored.size === files.length ? new Set() : ignored;
}

/** Tells the files whose content git could not bring back. Nothing outside of a repository. */
export function uncommittedIn(cwd: string): ((file: string) => boolean) | undefined {
  const tracked = listed(cwd, ["ls-files", "-z", "--recurse-submodules"]);
  if (!tracked) return undefined;
  const changed = listed(cwd, ["diff", "--name-only", "-z"]);
  const staged = listed(cwd, ["diff", "--name-only", "-z", "--cached"]);
  // A changed submodule is listed as its folder.
  const isListed = (path: string) => changed?.has(path) || staged?.has(path);
  return (file) => !tracked.has(file) || [...ancestors(file)].some(isListed);
}
