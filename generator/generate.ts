import { analyze } from "./analyze";
import { link } from "./contracts/link";
import { inferModel } from "./infer/contracts";
import type { Inference } from "./infer/inference";
import { type GenerateOptions, type ResolvedOptions, resolveOptions } from "./load/generate-options";
import { warnOfSettings } from "./load/tsconfig-warnings";
import type { GenerateResult } from "./options";
import { printContracts } from "./print/contracts-file";
import { printSchemas } from "./print/schemas-file";
import type { Run } from "./run";
import { namedTypesOf } from "./session/import-memory";
import { tidyDiagnostics } from "./support/diagnostics";
import { asArriving, countChanged, warnOfLosses, withRemoteActions } from "./wire";
import { Wire } from "./wire/wire";

/**
 * Derives the contracts of the services under `inputs`, without running them. It writes nothing.
 *
 * @throws {GenerateError} where it cannot run: a missing folder, no services, a broken tsconfig, a syntax error.
 * @example
 * const { text, diagnostics } = generate({ inputs: ["src/services"] });
 */
export function generate(options: GenerateOptions): GenerateResult {
  return generateResolved(resolveOptions(options));
}

export function generateResolved(resolved: ResolvedOptions, run?: Run): GenerateResult {
  return analyze(resolved, (inference) => produce(resolved, inference), run);
}

export function produce(resolved: ResolvedOptions, inference: Inference): GenerateResult {
  const { outFile, standalone, serializer, schemasFile } = resolved;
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
