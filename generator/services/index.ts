import type { Evaluator } from "../evaluate/evaluator";
import type { Settings } from "../load/settings";
import { GenerateError, tidyDiagnostics } from "../support/diagnostics";
import { defineServices } from "./define";
import type { ServiceDefinition } from "./definitions";
import { discover } from "./discover";

/** The services in a project's input files. `inputs` are as the user wrote them, for the error if there is none. */
export function findServices(
  evaluator: Evaluator,
  inputs: string[],
  closed: Settings["closed"],
): ServiceDefinition[] {
  const { project } = evaluator;
  const files = project.inputFiles();
  const services = defineServices(evaluator, discover(evaluator, files), closed);
  if (services.length > 0) return services;
  const message = `No service was found in ${inputs.join(", ")} (${files.length} source ${files.length === 1 ? "file" : "files"} read). Name the folder whose files export the services.`;
  throw new GenerateError([
    ...tidyDiagnostics(project.diagnostics),
    { severity: "error", code: "no-services", message },
  ]);
}
