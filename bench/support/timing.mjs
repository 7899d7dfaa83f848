import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { installed } from "./project.mjs";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** Takes each measure once a round, so that a busy moment falls on all of them, and gives their medians. */
export function interleave(measures, rounds) {
  const entries = Object.entries(measures);
  const samples = Array.from({ length: rounds }, () => entries.map(([, measure]) => measure()));
  return Object.fromEntries(
    entries.map(([name], index) => [name, median(samples.map((round) => round[index]))]),
  );
}

/** The processor time that some work of this process takes, in seconds. */
export function cpuSeconds(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** Node has no call for the processor time of ended children. Linux gives it, in hundredths of a second. */
function childrenCpuSeconds() {
  if (!existsSync("/proc/self/stat")) return undefined;
  const fields = readFileSync("/proc/self/stat", "utf8").split(") ").at(-1).split(" ");
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

/** Runs Node to a successful end. Gives its output and its times in seconds; off Linux, `cpu` is `wall`. */
export function runNode(args, options = {}) {
  const before = { cpu: childrenCpuSeconds(), wall: performance.now() };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
  const wall = (performance.now() - before.wall) / 1000;
  if (status !== 0) throw new Error(`node ${args.join(" ")} failed:\n${`${stdout}${stderr}`.slice(0, 2000)}`);
  return { stdout, wall, cpu: before.cpu === undefined ? wall : childrenCpuSeconds() - before.cpu };
}

export const compilers = {
  7: [installed("typescript/bin/tsc"), "--singleThreaded"],
  6: ["--max-old-space-size=8192", installed("typescript-6/bin/tsc")],
};

/**
 * The compiler's own "Check time" for a tsconfig, which must compile. That is a wall time, so the share
 * of the run that was spent waiting for a processor is taken out.
 */
export function checkSeconds(version, tsconfig) {
  const env = { ...process.env, GOMAXPROCS: "1" };
  const { stdout, wall, cpu } = runNode(
    [...compilers[version], "--project", tsconfig, "--extendedDiagnostics"],
    { env },
  );
  return Number(/^Check time:\s*([\d.]+)s/m.exec(stdout)[1]) * Math.min(1, cpu / wall);
}
