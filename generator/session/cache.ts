import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { Disk, kindOf } from "../load/disk";
import type { ResolvedOptions } from "../load/generate-options";
import { ancestors } from "../support/paths";
import { version } from "../support/version";

interface Entry<Outcome> {
  key: string;
  answers: [string, string][];
  outcome: Outcome;
}

const digest = (text: string) => createHash("sha256").update(text).digest("hex");

/** Two builds from git may carry one version, so the build leaves a digest of the code. */
function keyOf(resolved: ResolvedOptions): string {
  const stamp = join(__dirname, "../../build-id");
  return digest(JSON.stringify([version, kindOf(stamp) === "file" && readFileSync(stamp, "utf8"), resolved]));
}

/** One file for each output, so that the cache does not grow with the number of runs. */
function fileOf({ outFile, folders: [first = dirname(outFile)] }: ResolvedOptions): string {
  const modules = [...ancestors(first)]
    .map((folder) => join(folder, "node_modules"))
    .find((path) => kindOf(path) === "folder");
  const home = modules ? join(modules, ".cache") : process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
  return join(home, "moleculer-contracts", `${digest(outFile).slice(0, 24)}.json`);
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

export function writeCache<Outcome>(
  resolved: ResolvedOptions,
  disk: Disk,
  outcome: Outcome,
  write: (file: string, text: string) => void,
): void {
  try {
    const content = JSON.stringify({
      key: keyOf(resolved),
      answers: [...disk.answers],
      outcome,
    } satisfies Entry<Outcome>);
    write(fileOf(resolved), `${digest(content)}\n${content}`);
  } catch {
    // The next run is slower, and no less right.
  }
}
