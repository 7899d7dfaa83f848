import { join } from "node:path";
import { describeServices } from "../support/actions.mjs";
import { compilerOptions, writeProject } from "../support/project.mjs";
import { checkSeconds, interleave } from "../support/timing.mjs";
import { projectFiles } from "./peers.mjs";

/**
 * The seconds that each peer's call sites add to a check. The definitions are checked in both runs, so
 * no peer is charged for Zod schemas that the project would have anyway.
 */
export function callSiteSeconds(peers, { size, version, rounds }) {
  const services = describeServices(size);
  const measures = Object.entries(peers).map(([name, peer]) => {
    const root = writeProject({
      ...projectFiles(peer, services),
      "without-calls.json": { compilerOptions, include: ["api"] },
    });
    const check = (tsconfig) => checkSeconds(version, join(root, tsconfig));
    return [name, () => check("tsconfig.json") - check("without-calls.json")];
  });
  return interleave(Object.fromEntries(measures), rounds);
}
