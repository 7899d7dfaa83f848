// The thread in which the compiler runs, so that no answer waits for it.
import { parentPort } from "node:worker_threads";
import { GenerateError } from "../../support/diagnostics";
import type { Report, Request } from "../messages";
import { projectRootsIn, Watched } from "./watched";

const projects = new Map<string, Watched>();
const post = (report: Report) => parentPort?.postMessage(report);

function attempt(root: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    post({
      kind: "failure",
      root,
      message: error instanceof GenerateError ? error.message : String((error as Error).stack),
    });
  }
}

parentPort?.on("message", ({ folders, open, hasDiskChanged }: Request) => {
  if (hasDiskChanged) {
    const roots = folders.flatMap(projectRootsIn);
    for (const root of projects.keys()) if (!roots.includes(root)) projects.delete(root);
    for (const root of roots) {
      const project = projects.get(root) ?? new Watched(root);
      projects.set(root, project);
      attempt(root, () => project.findFiles(roots));
    }
  }
  for (const [root, project] of projects)
    attempt(root, () => {
      const snapshot = project.analyze(open, hasDiskChanged);
      if (snapshot) post({ kind: "snapshot", root, snapshot });
    });
  for (const [root, project] of hasDiskChanged ? projects : [])
    attempt(root, () => {
      const output = project.generateSaved();
      if (output) post({ kind: "output", output });
    });
  const all = [...projects.values()];
  const watched = {
    trees: all.flatMap(({ folders }) => folders),
    paths: all.flatMap(({ questions }) => questions),
  };
  post({ kind: "done", roots: [...projects.keys()], ...(hasDiskChanged && { watched }) });
});
