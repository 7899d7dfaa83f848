import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { Disk, kindOf } from "../load/disk";
import type { ResolvedOptions } from "../load/generate-options";
import { ancestors } from "../support/paths";
import { version } from "../support/version";

interface Entry<Outcome> {
  key: string;
  answers: [string, string][];
  outcome: Outcome;
}

const digest = (text: string | Buffer) => createHash("sha256").update(text).digest("hex");

/** Two builds from git may carry one version, so the build leaves a digest of the code. */
function keyOf(resolved: ResolvedOptions): string {
  const stamp = join(__dirname, "../../build-id");
  return digest(JSON.stringify([version, kindOf(stamp) === "file" && readFileSync(stamp, "utf8"), resolved]));
}

/** In the nearest node_modules, or else among the user's caches. */
export function cacheFolderFor(folder: string): string {
  const modules = [...ancestors(folder)]
    .map((each) => join(each, "node_modules"))
    .find((path) => kindOf(path) === "folder");
  const home = modules ? join(modules, ".cache") : process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
  return join(home, "moleculer-contracts");
}

/** Two files for each output, so that the cache does not grow with the number of runs. */
function fileOf({ outFile, folders: [first = dirname(outFile)] }: ResolvedOptions, ending = "json"): string {
  return join(cacheFolderFor(first), `${digest(outFile).slice(0, 24)}.${ending}`);
}

/** The outcome of an earlier run, if every file that it looked at, or looked for, is as it was. */
export function readCache<Outcome>(resolved: ResolvedOptions): Outcome | undefined {
  try {
    const [checksum, content = ""] = readFileSync(fileOf(resolved), "utf8").split("\n");
    if (checksum !== digest(content)) return undefined;
    const { key, answers, outcome }: Entry<Outcome> = JSON.parse(content);
    return key === keyOf(resolved) && new Disk(resolved.outFile).changesSince(answers).next().done
      ? outcome
      : undefined;
  } catch {
    return undefined;
  }
}

/** What the last run knew of each contract, for a run after an edit. */
export function readState<State>(resolved: ResolvedOptions): State | undefined {
  try {
    const bytes = readFileSync(fileOf(resolved, "state"));
    const content = bytes.subarray(64);
    const stored = bytes.subarray(0, 64).toString() === digest(content) ? deserialize(content) : undefined;
    return stored?.key === keyOf(resolved) ? stored.state : undefined;
  } catch {
    return undefined;
  }
}

export function writeCache<Outcome>(
  resolved: ResolvedOptions,
  { answers, outcome, state }: { answers: Map<string, string>; outcome: Outcome; state: unknown },
  write: (file: string, content: string | Buffer) => void,
): void {
  try {
    const key = keyOf(resolved);
    const content = JSON.stringify({ key, answers: [...answers], outcome } satisfies Entry<Outcome>);
    write(fileOf(resolved), `${digest(content)}\n${content}`);
    const bytes = serialize({ key, state });
    write(fileOf(resolved, "state"), Buffer.concat([Buffer.from(digest(bytes)), bytes]));
  } catch {
    // The next run is slower, and no less right.
  }
}
