import { Ignores } from "./audit/ignores";
import { warnOfListeners } from "./audit/listeners";
import { errorFinder } from "./checker/compiling";
import { ImportedTypes } from "./checker/shapes/imported-types";
import { asDormant } from "./contracts/header";
import { link } from "./contracts/link";
import type { Model } from "./contracts/model";
import { Evaluator } from "./evaluate/evaluator";
import { inferModel, type Recall } from "./infer/contracts";
import { Inference } from "./infer/inference";
import type { NoteDemand } from "./infer/results/call-types";
import { routeChanges } from "./infer/uses/route-hooks";
import { Disk } from "./load/disk";
import { type GenerateOptions, type ResolvedOptions, resolveOptions } from "./load/generate-options";
import { type LoadHooks, Project } from "./load/project";
import { warnOfSettings } from "./load/tsconfig-warnings";
import { compilable } from "./print/compilable";
import { printContracts } from "./print/contracts-file";
import { printOpenApi } from "./print/openapi";
import { printSchemas } from "./print/schemas-file";
import { callSitesOf } from "./references/call-sites";
import { findServices } from "./services";
import { readGateways } from "./services/gateway";
import { warnOfOmissions } from "./services/gateway/warnings";
import { type Diagnostic, oncePerCause } from "./support/diagnostics";
import { asArriving, countChanged, warnOfLosses, withRemoteActions } from "./wire";
import { jsonViewOf } from "./wire/json-form";
import { type NamedTypes, Wire } from "./wire/wire";

export interface GenerateResult {
  /** The content of the contracts file. */
  text: string;
  /** The absolute path that the text is meant for. */
  outFile: string;
  model: Model;
  /** Given the `schemas` option: that file's absolute path and content. */
  schemas?: { file: string; text: string };
  /** Given the `openapi` option: that file's absolute path and content. */
  openapi?: { file: string; text: string };
  /** How many actions and events hold a value that JSON changes, which their types do not show. */
  changedByJson: number;
  /** Warnings, sorted by place. */
  diagnostics: Diagnostic[];
}

/** What a session or the command line lends to a run. */
export interface RunHooks extends LoadHooks {
  /** Afterwards it tells what the run depended on. */
  disk?: Disk;
  /** Names further files whose calls are to be found. They hold no service. */
  otherRoots?: ((project: Project) => string[]) | undefined;
  noteDemand?: NoteDemand;
  recall?: Recall;
  /** Takes the place of what the checker knows of imported types. */
  recallImports?: (checked: ImportedTypes) => NamedTypes;
}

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

export function generateResolved(resolved: ResolvedOptions, hooks?: RunHooks): GenerateResult {
  return analyze(resolved, (inference) => produce(resolved, inference, hooks), hooks);
}

/** The first half: loads the project, finds its services, and lends their checker to `use`. */
export function analyze<Result>(
  resolved: ResolvedOptions,
  use: (inference: Inference) => Result,
  hooks: RunHooks = {},
): Result {
  const { disk = new Disk(resolved.outFile), noteDemand = () => {} } = hooks;
  const project = new Project(disk, resolved.files, resolved.tsconfig, hooks);
  const evaluator = new Evaluator(project);
  const services = findServices(evaluator, resolved.inputs, resolved.settings.closed);
  project.otherRoots.push(...(hooks.otherRoots?.(project) ?? []).filter((file) => project.sourceFile(file)));
  const inference = new Inference(evaluator, services, {
    isStandalone: resolved.standalone,
    findCalls: callSitesOf,
    noteDemand,
  });
  try {
    return use(inference);
  } finally {
    inference.types.close();
  }
}

/** The second half: types every contract, applies what the wire does to it, and prints. */
export function produce(
  resolved: ResolvedOptions,
  inference: Inference,
  hooks: RunHooks = {},
): GenerateResult {
  const { outFile, standalone, serializer, schemasFile, openapiFile } = resolved;
  const { services, types } = inference;
  const inferred = inferModel(inference, hooks.recall, hooks.progress);
  const sent = standalone ? withRemoteActions(inferred) : inferred;
  const imported = new ImportedTypes(types.shapeReader, types.program);
  const wire = new Wire(sent.declarations, hooks.recallImports?.(imported) ?? imported);
  if (serializer || schemasFile) warnOfLosses(sent, wire, services, types.project.warn);
  const { model, text } = compilable(
    link(serializer ? asArriving(sent, wire, inference) : sent),
    (each) => printContracts(each, standalone ? undefined : outFile),
    errorFinder(types),
    types.project.warn,
  );
  const openapi = openapiFile && { file: openapiFile, text: describeGateways(inference, sent, wire) };
  warnOfListeners(inference);
  warnOfSettings(types.project, !standalone);
  return {
    text: !standalone && types.project.compilerBefore(4, 9) ? asDormant(text) : text,
    outFile,
    model,
    ...(schemasFile && { schemas: { file: schemasFile, text: printSchemas(sent, jsonViewOf(wire)) } }),
    ...(openapi && { openapi }),
    changedByJson: serializer ? 0 : countChanged(sent, wire, services),
    diagnostics: oncePerCause(
      new Ignores(types.project, resolved.settings.ignore).filter(types.project.diagnostics),
      services.map(({ fullName }) => fullName),
    ),
  };
}

function describeGateways({ services, types }: Inference, model: Model, wire: Wire): string {
  const { project } = types;
  const gateways = readGateways(services, project.warn, routeChanges(types));
  warnOfOmissions(project, gateways);
  return printOpenApi(model, gateways, jsonViewOf(wire), project.warn);
}
