import { analyze } from "./analyze";
import { tidyDiagnostics } from "./diagnostics";
import type { Inference } from "./infer/inference";
import { inferModel } from "./infer/model";
import { warnOfSettings } from "./load/settings";
import { link } from "./model/link";
import type { GenerateOptions, GenerateResult } from "./options";
import { makePlan, type Plan } from "./plan";
import { printContracts } from "./print/contracts";
import type { Run } from "./run";

/**
 * Derives the contracts of the services under `inputs`, without running them. It writes nothing.
 *
 * @throws {GenerateError} where it cannot run: a missing folder, no services, a broken tsconfig, a syntax error.
 * @example
 * const { text, diagnostics } = generate({ inputs: ["src/services"] });
 */
export function generate(options: GenerateOptions): GenerateResult {
  return generateFromPlan(makePlan(options));
}

export function generateFromPlan(plan: Plan, run?: Run): GenerateResult {
  return analyze(plan, (inference) => produce(plan, inference), run);
}

export function produce({ outFile, standalone }: Plan, inference: Inference): GenerateResult {
  const { project } = inference;
  let model = inferModel(inference);
  if (standalone) {
    const services = model.services.map((service) => ({
      ...service,
      actions: service.actions.filter(
        ({ visibility }) => visibility === "published" || visibility === "public",
      ),
    }));
    model = link({ ...model, services });
  }
  warnOfSettings(project, !standalone);
  const text = printContracts(model, standalone ? undefined : outFile);
  return { text, outFile, model, changedByJson: 0, diagnostics: tidyDiagnostics(project.diagnostics) };
}
