import { fork } from "node:child_process";
import { join } from "node:path";
import { GenerateError, type Warn } from "../support/diagnostics";
import type { Announcement, JoinMessage, JoinRequest } from "./messages";
import { printable } from "./text";

/** Milliseconds allowed for loading Moleculer and a config, and for saying goodbye to the cluster. */
const timeToLoad = 30_000;
const timeToLeave = 3000;

/**
 * What the nodes of a cluster announce. The broker runs in a process of its own, because transporters
 * retry for ever, exit on errors and log their URLs, and because a config file is the user's code.
 */
export function joinCluster(request: JoinRequest, warn: Warn): Promise<Announcement[]> {
  return new Promise((resolve, reject) => {
    const child = fork(join(__dirname, "observer/main.js"), {
      cwd: request.cwd,
      execArgv: [],
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    let outcome: Exclude<JoinMessage, { kind: "joining" }> | undefined;
    let timer: NodeJS.Timeout | undefined;
    const failure = (code: string, message: string) => ({ kind: "failed", code, message }) as const;
    const allow = (time: number, ifLate?: typeof outcome) => {
      clearTimeout(timer);
      timer = setTimeout(() => {
        outcome ??= ifLate;
        child.kill("SIGKILL");
      }, time);
    };
    allow(
      timeToLoad,
      failure("cluster-config", "The broker options did not load in 30 s. Check what the config waits for."),
    );
    child.on("message", (message: JoinMessage) => {
      if (message.kind === "joining") {
        const late = `No answer from ${message.address} in ${request.timeout} s. Check the address, or raise --timeout.`;
        allow(request.timeout * 1000 + timeToLeave, failure("cluster-unreachable", late));
      } else if (message.kind === "read" || message.kind === "failed") {
        outcome ??= message;
        allow(timeToLeave);
      }
    });
    const finish = (why: string) => {
      clearTimeout(timer);
      outcome ??= failure(
        "cluster-unreachable",
        `The broker stopped before it had read the cluster (${why}). Check that a broker starts with these options.`,
      );
      if (outcome.kind === "failed") {
        reject(
          new GenerateError([{ severity: "error", code: outcome.code, message: printable(outcome.message) }]),
        );
        return;
      }
      for (const { code, message } of outcome.warnings) warn(code, printable(message));
      resolve(outcome.announcements);
    };
    child.once("error", (error) => finish(error.message));
    child.once("close", (status, signal) => finish(signal ?? `exit status ${status}`));
    // Not as arguments, which other users of the machine can list.
    child.send(request);
  });
}
