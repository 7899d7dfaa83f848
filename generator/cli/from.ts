import { contractsOfCluster, joinCluster } from "../cluster";
import { clusterLimits } from "../cluster/limits";
import type { GenerateResult } from "../generate";
import { type GenerateOptions, resolveJsonFile } from "../load/generate-options";
import { resolveOutFile } from "../load/inputs";
import { printContracts } from "../print/contracts-file";
import { printSchemas } from "../print/schemas-file";
import { type Diagnostic, fail, tidyDiagnostics, warnInto } from "../support/diagnostics";
import { jsonViewOf } from "../wire/json-form";
import { Wire } from "../wire/wire";
import type { Flags } from "./flags";

/** A day. Timers overflow not far beyond. */
const longestTimeout = 86_400;

/** `--from` and `--config`: the contracts of a running cluster, beneath those of any sources. */
export async function generateFromCluster(options: GenerateOptions, flags: Flags): Promise<GenerateResult> {
  const timeout = Number(flags.timeout ?? clusterLimits.timeout);
  if (!(timeout > 0 && timeout <= longestTimeout))
    fail("bad-usage", "--timeout takes a number of seconds, such as 30.");
  if (flags.from === "" || flags.config === "") {
    fail("bad-usage", "--from or --config is empty. If it names an environment variable, set that.");
  }
  if (options.openapi !== undefined && options.inputs.length === 0)
    fail("bad-usage", "--openapi reads the gateway's source. Name its folder too, or leave out --openapi.");
  const cwd = process.cwd();
  // Whatever can fail here fails before the cluster hears of us.
  const sources = options.inputs.length > 0 ? (await import("../generate.js")).generate(options) : undefined;
  const schemasFile = resolveJsonFile("schemas", options.schemas, cwd);
  const outFile =
    sources?.outFile ?? resolveOutFile(options.out ?? "contracts.gen.ts", { files: [], folders: [] }, cwd);

  const diagnostics: Diagnostic[] = [...(sources?.diagnostics ?? [])];
  const warn = warnInto(diagnostics);
  const { from: url, namespace, config } = flags;
  const announcements = await joinCluster({ cwd, url, namespace, config, timeout }, warn);
  const model = contractsOfCluster(announcements, warn, sources?.model);
  const text = printContracts(model, options.standalone ? undefined : outFile);
  const changedByJson = sources?.changedByJson ?? 0;
  const schemas = schemasFile && {
    schemas: {
      file: schemasFile,
      text: printSchemas(model, jsonViewOf(new Wire(model.declarations)), sources?.schemas?.text),
    },
  };
  return {
    text,
    outFile,
    model,
    ...schemas,
    ...(sources?.openapi && { openapi: sources.openapi }),
    changedByJson,
    diagnostics: tidyDiagnostics(diagnostics),
  };
}
