import { Disk } from "../load/disk";
import { makePlan } from "../load/generate-options";
import type { GenerateOptions } from "../options";
import { readCache, writeCache } from "../session/cache";
import { deliver, outcomeOf } from "./deliver";
import type { Flags } from "./flags";
import { withProgress } from "./progress";

export async function generateOnce(options: GenerateOptions, flags: Flags): Promise<number> {
  const plan = makePlan(options);
  const cached = flags["no-cache"] ? undefined : readCache(plan);
  if (cached) return deliver(cached, flags);

  const { generateFromPlan } = await import("../generate.js");
  const disk = new Disk(plan.outFile);
  const outcome = outcomeOf(withProgress((progress) => generateFromPlan(plan, { disk, progress })));
  const status = deliver(outcome, flags);
  if (!flags["no-cache"] && !flags.check) writeCache(plan, disk, outcome);
  return status;
}
