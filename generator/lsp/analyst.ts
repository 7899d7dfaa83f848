import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Output, Report, Request } from "./messages";
import type { Snapshot } from "./snapshot";

/** What the server needs from the command line, which alone writes files and watches them. */
export interface Host {
  write(output: Output): void;
  /** Gives a watcher that calls `onHint` when something may have changed. */
  watch(onHint: () => void): { follow(trees: string[], questions: string[]): unknown; close(): void };
}

interface Listeners {
  request(): Omit<Request, "hasDiskChanged">;
  changed(): void;
  log(message: string): void;
}

/** Long enough for a burst of keys, or the several steps of one save. */
const settlingTime = 15;

/** Keeps a snapshot of each project current, from another thread. After a failure, the last good one stands. */
export class Analyst {
  readonly snapshots = new Map<string, Snapshot>();
  /** Why a project's snapshot is out of date. */
  readonly failures = new Map<string, string>();
  private readonly watcher: ReturnType<Host["watch"]>;
  private worker: Worker | undefined;
  private timer: NodeJS.Timeout | undefined;
  private wanted: "nothing" | "buffers" | "disk" = "nothing";
  private isBusy = false;
  private waiting: (() => void)[] = [];

  constructor(
    private readonly host: Host,
    private readonly listeners: Listeners,
  ) {
    this.watcher = host.watch(() => this.refresh("disk"));
  }

  refresh(what: "buffers" | "disk"): void {
    if (this.wanted !== "disk") this.wanted = what;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.send(), settlingTime);
  }

  /** Resolves when every change so far has been looked at. */
  settled(): Promise<void> {
    return this.isBusy || this.wanted !== "nothing"
      ? new Promise((resolve) => this.waiting.push(resolve))
      : Promise.resolve();
  }

  close(): void {
    clearTimeout(this.timer);
    this.watcher.close();
    this.worker?.removeAllListeners().terminate();
  }

  private send(): void {
    if (this.isBusy || this.wanted === "nothing") return;
    const hasDiskChanged = this.wanted === "disk" || !this.worker;
    [this.wanted, this.isBusy] = ["nothing", true];
    // A thread's stack is small, and the checker recurses deeply.
    this.worker ??= new Worker(join(__dirname, "analysis/worker.js"), { resourceLimits: { stackSizeMb: 4 } })
      .on("message", (report: Report) => this.receive(report))
      .on("error", (error) => {
        this.listeners.log(`The analysis ended, and starts again at the next change: ${error}`);
        this.worker = undefined;
        this.finish();
      });
    this.worker.postMessage({ ...this.listeners.request(), hasDiskChanged } satisfies Request);
  }

  private receive(report: Report): void {
    const { snapshots, failures, listeners } = this;
    if (report.kind === "snapshot") {
      snapshots.set(report.root, report.snapshot);
      failures.delete(report.root);
      listeners.changed();
    } else if (report.kind === "failure") {
      if (failures.get(report.root) !== report.message) listeners.log(report.message);
      failures.set(report.root, report.message);
    } else if (report.kind === "output") {
      try {
        this.host.write(report.output);
      } catch (error) {
        listeners.log((error as Error).message);
      }
    } else {
      for (const root of snapshots.keys())
        if (!report.roots.includes(root) && snapshots.delete(root)) listeners.changed();
      if (report.watched) this.watcher.follow(report.watched.trees, report.watched.paths);
      this.finish();
    }
  }

  private finish(): void {
    this.isBusy = false;
    if (this.wanted !== "nothing") this.send();
    else for (const resolve of this.waiting.splice(0)) resolve();
  }
}
