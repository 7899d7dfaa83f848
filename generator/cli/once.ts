import { type GenerateOptions, resolveOptions } from "../load/generate-options";
import { readCache, readState, writeCache } from "../session/cache";
import type { SessionState } from "../session/session";
import { deliver, type Outcome, outcomeOf } from "./deliver";
import type { Flags } from "./flags";
import { writeAtomically } from "./output";
import { withProgress } from "./progress";

export async function generateOnce(options: GenerateOptions, flags: Flags): Promise<number> {
  const resolved = resolveOptions(options);
  if (flags["no-cache"]) {
    const { generateResolved } = await import("../generate.js");
    return deliver(outcomeOf(withProgress((progress) => generateResolved(resolved, { progress }))), flags);
  }
  const cached = readCache<Outcome>(resolved);
  if (cached) return deliver(cached, flags);

  const { Session } = await import("../session/session.js");
  const session = new Session(readState<SessionState>(resolved));
  const outcome = outcomeOf(withProgress((progress) => session.generate(resolved, { progress })));
  const status = deliver(outcome, flags);
  if (!flags.check)
    writeCache(resolved, { answers: session.answers, outcome, state: session.state }, writeAtomically);
  return status;
}
