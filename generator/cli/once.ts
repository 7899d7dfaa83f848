import { Disk } from "../load/disk";
import { type GenerateOptions, resolveOptions } from "../load/generate-options";
import { readCache, writeCache } from "../session/cache";
import { deliver, type Outcome, outcomeOf } from "./deliver";
import type { Flags } from "./flags";
import { writeAtomically } from "./output";
import { withProgress } from "./progress";

export async function generateOnce(options: GenerateOptions, flags: Flags): Promise<number> {
  const resolved = resolveOptions(options);
  const cached = flags["no-cache"] ? undefined : readCache<Outcome>(resolved);
  if (cached) return deliver(cached, flags);

  const { generateResolved } = await import("../generate.js");
  const disk = new Disk(resolved.outFile);
  const outcome = outcomeOf(withProgress((progress) => generateResolved(resolved, { disk, progress })));
  const status = deliver(outcome, flags);
  if (!flags["no-cache"] && !flags.check) writeCache(resolved, disk, outcome, writeAtomically);
  return status;
}
