import { kindOf } from "../load/disk";
import { type GenerateOptions, resolveOptions } from "../load/generate-options";
import { settingsFilesAbove } from "../load/settings";
import { Session } from "../session/session";
import { fail } from "../support/diagnostics";
import { deliver, type Outcome, outcomeOf } from "./deliver";
import { reportFailure } from "./failure";
import type { Flags } from "./flags";
import { withProgress } from "./progress";
import { Watchers } from "./watchers";

/** Long enough for the several steps of one save. */
const settlingTime = 20;

/** Generates now and after each change, until interrupted. A failed run leaves the last good output. */
export function watch(options: GenerateOptions, flags: Flags): Promise<number> {
  if (flags.check) fail("bad-usage", "--watch writes and --check does not. Give one of them.");
  // A wrong argument should end the command; anything later may be mended while it waits.
  let resolved = resolveOptions(options);
  const session = new Session();
  let outcome: Outcome | undefined;
  let isDelivered = true;
  let lastFailure = "";
  let timer: NodeJS.Timeout | undefined;
  const lookSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(look, settlingTime);
  };
  const watchers = new Watchers(lookSoon);
  let followed = "";

  const look = () => {
    const { answers } = session;
    try {
      resolved = resolveOptions(options);
      const result = withProgress((progress) => session.update(resolved, progress));
      if (result) [outcome, isDelivered] = [outcomeOf(result), false];
      // A deleted file is restored. An edited one is not, or we would fight with a formatter.
      if (outcome && (!isDelivered || kindOf(resolved.outFile) === "none")) deliver(outcome, flags);
      isDelivered = true;
      lastFailure = "";
    } catch (error) {
      if (String(error) !== lastFailure || answers !== session.answers)
        reportFailure(error, flags.json === true);
      lastFailure = String(error);
    }
    const now = watchers.follow(resolved.folders, [
      ...session.answers.keys(),
      ...[resolved.outFile, ...settingsFilesAbove(process.cwd())].map((path) => `kind ${path}`),
    ]);
    // Something may have changed in a folder before it was watched.
    if (now !== followed || answers !== session.answers) lookSoon();
    followed = now;
  };

  return new Promise((resolve) => {
    const stop = () => {
      clearTimeout(timer);
      watchers.close();
      resolve(0);
    };
    process.once("SIGINT", stop).once("SIGTERM", stop);
    look();
    if (process.stderr.isTTY) console.error("Watching for changes. Press Ctrl-C to stop.");
  });
}
