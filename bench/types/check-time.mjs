import { join } from "node:path";
import { describeServices } from "../support/actions.mjs";
import { compilerOptions, writeProject } from "../support/project.mjs";
import { checkSeconds, interleave } from "../support/timing.mjs";
import { projectFiles } from "./peers.mjs";

/**
 * By peer, the seconds of the `whole` check, and those that the call sites have `added` to a check of the
 * definitions alone. The second charges no peer for Zod schemas that a project would have anyway.
 */
export function checkTimes(peers, { size, version, rounds }) {
  const services = describeServices(size);
  const measures = Object.entries(peers).flatMap(([name, peer]) => {
    const root = writeProject({
      ...projectFiles(peer, services),
      "without-calls.json": { compilerOptions, include: ["api"] },
    });
    return [
      [name, () => checkSeconds(version, join(root, "tsconfig.json"))],
      [`${name} without calls`, () => checkSeconds(version, join(root, "without-calls.json"))],
    ];
  });
  const seconds = interleave(Object.fromEntries(measures), rounds);
  const byPeer = (value) => Object.fromEntries(Object.keys(peers).map((name) => [name, value(name)]));
  return {
    added: byPeer((name) => seconds[name] - seconds[`${name} without calls`]),
    whole: byPeer((name) => seconds[name]),
  };
}
