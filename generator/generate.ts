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
import { printSchemas } from "./schemas";
import { asArriving, countChanged, warnOfLosses, withRemoteActions } from "./wire";
import { namedTypesOf } from "./wire/remembered";
import { Wire } from "./wire/wire";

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

export function produce(plan: Plan, inference: Inference): GenerateResult {
  const { outFile, standalone, serializer, schemasFile } = plan;
  const { project } = inference;
  const isForWire = Boolean(serializer || schemasFile);
  const inferred = inferModel(inference);
  const sent = standalone ? withRemoteActions(inferred) : inferred;
  const wire = new Wire(sent.declarations, namedTypesOf(inference, isForWire));
  if (isForWire) warnOfLosses(sent, wire, inference);
  const model = link(serializer ? asArriving(sent, wire) : sent);
  warnOfSettings(project, !standalone);
  return {
    text: printContracts(model, standalone ? undefined : outFile),
    outFile,
    model,
    ...(schemasFile && { schemas: { file: schemasFile, text: printSchemas(sent, wire) } }),
    changedByJson: serializer ? 0 : countChanged(sent, wire, inference),
    diagnostics: tidyDiagnostics(project.diagnostics),
  };
}
