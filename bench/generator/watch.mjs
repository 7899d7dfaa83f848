import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { median } from "../support/timing.mjs";

/** The megabytes that a process holds, on Linux. */
export const resident = (pid) => {
  try {
    return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024;
  } catch {
    return undefined;
  }
};

/**
 * Changes a field of one service `edits` times under `--watch`. Gives the median time from a save to the
 * new output, in seconds, and the resident megabytes after each edit (on Linux).
 */
export async function watchEdits(command, root, edits) {
  const child = spawn(process.execPath, [command, "services", "--watch"], {
    cwd: root,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const output = createInterface({ input: child.stdout });
  await once(output, "line");
  const file = join(root, "services/service5.ts");
  const original = readFileSync(file, "utf8");
  const seconds = [];
  const megabytes = [];
  for (let edit = 0; edit < edits; edit++) {
    await setTimeout(250);
    const start = performance.now();
    writeFileSync(file, original.replace("limit:", `added${edit}: z.string().optional(), limit:`));
    await once(output, "line");
    seconds.push((performance.now() - start) / 1000);
    megabytes.push(resident(child.pid));
    if (!readFileSync(join(root, "contracts.gen.ts"), "utf8").includes(`added${edit}?`))
      throw new Error("The edit was missed.");
  }
  child.kill("SIGINT");
  await once(child, "exit");
  writeFileSync(file, original);
  return { seconds: median(seconds), megabytes };
}
