import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runNode } from "../support/timing.mjs";

/**
 * Runs Node under its sampling profiler, and gives the seconds of the main thread by part. `partOf` gets each
 * frame from the outermost inwards, with the part so far, and may name another.
 */
export function profile(args, cwd, partOf) {
  runNode(["--cpu-prof", "--cpu-prof-name=run.cpuprofile", ...args], { cwd });
  const { nodes, samples, timeDeltas } = JSON.parse(readFileSync(join(cwd, "run.cpuprofile"), "utf8"));
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const parts = new Map([[nodes[0].id, undefined]]);
  for (const [id, outer] of parts)
    for (const child of byId.get(id).children ?? [])
      parts.set(child, partOf(byId.get(child).callFrame, outer) ?? outer);
  const seconds = new Map();
  for (const [index, id] of samples.entries())
    seconds.set(parts.get(id), (seconds.get(parts.get(id)) ?? 0) + timeDeltas[index] / 1e6);
  return seconds;
}

export const total = (seconds) => [...seconds.values()].reduce((sum, each) => sum + each, 0);
