import { isGenerated } from "./contracts/header";
import { Evaluator } from "./evaluate/evaluator";
import { Inference } from "./infer/inference";
import { Disk } from "./load/disk";
import type { ResolvedOptions } from "./load/generate-options";
import { Project } from "./load/project";
import type { Run } from "./run";
import { defineServices } from "./services/define";
import { discover } from "./services/discover";
import { type Diagnostic, GenerateError, tidyDiagnostics } from "./support/diagnostics";

/** Loads, evaluates and models a project, and lends its checker to `use`. Generation and audit both start here. */
export function analyze<Result>(
  resolved: ResolvedOptions,
  use: (inference: Inference) => Result,
  run: Run = {},
): Result {
  const disk = run.disk ?? new Disk(resolved.outFile);
  const project = new Project(disk, resolved.files, resolved.tsconfig, run);
  const files = resolved.files.flatMap((path) =>
    isGenerated(disk.read(path) ?? "") ? [] : (project.sourceFile(path) ?? []),
  );
  const evaluator = new Evaluator(project);
  const services = defineServices(evaluator, discover(evaluator, files));
  if (services.length === 0) {
    const message = `No service was found in ${resolved.inputs.join(", ")} (${files.length} source ${files.length === 1 ? "file" : "files"} read). Name the folder whose files export the services.`;
    const failure: Diagnostic = { severity: "error", code: "no-services", message };
    throw new GenerateError([...tidyDiagnostics(project.diagnostics), failure]);
  }
  const inference = new Inference(evaluator, services, resolved.standalone, run);
  try {
    return use(inference);
  } finally {
    inference.close();
  }
}
