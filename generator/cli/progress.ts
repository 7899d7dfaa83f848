import { writeSync } from "node:fs";
import { paint } from "./terminal";

const quietFor = 1000;
const interval = 100;

/** Runs `work` with a line on the terminal that says how far it is. A short run, or one in a pipe, shows nothing. */
export function withProgress<Result>(work: (progress: (activity: string) => void) => Result): Result {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return work(() => {});
  // Written directly: the work never yields to the event loop.
  const show = (line: string) => writeSync(process.stderr.fd, `\r\u001b[K${line}`);
  let next = performance.now() + quietFor;
  let isShown = false;
  try {
    return work((activity) => {
      if (performance.now() < next) return;
      next = performance.now() + interval;
      isShown = true;
      show(paint("grey", `${activity}...`.slice(0, (process.stderr.columns || 80) - 1)));
    });
  } finally {
    if (isShown) show("");
  }
}
