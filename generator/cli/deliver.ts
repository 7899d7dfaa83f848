import { readFileSync } from "node:fs";
import { isCopyOf } from "../contracts/copies";
import { isGenerated, isStandalone } from "../contracts/header";
import { describeStale } from "../contracts/layout";
import type { GenerateResult } from "../generate";
import { decodeText } from "../load/disk";
import { isMarked, markerKeys } from "../print/schemas-marker";

import { type Diagnostic, fail } from "../support/diagnostics";
import type { Flags } from "./flags";
import { clearLeftovers, type OutputState, stateOf, writeAtomically } from "./output";
import { omitsSemicolons, withoutSemicolons } from "./semicolons";
import { formatSummary, formatUntyped, type Summary, summarize, type Untyped, untypedIn } from "./summary";
import { diagnosticJson, printDiagnostics, printJson, shown } from "./terminal";

/** All that the command line needs of a run, as plain data. */
export interface Outcome {
  outFile: string;
  text: string;
  schemas?: { file: string; text: string } | undefined;
  openapi?: { file: string; text: string } | undefined;
  summary: Summary;
  untyped: Untyped[];
  diagnostics: Diagnostic[];
}

export function outcomeOf(result: GenerateResult): Outcome {
  const { outFile, text, schemas, openapi, model, changedByJson, diagnostics } = result;
  return {
    outFile,
    text,
    schemas,
    openapi,
    summary: summarize(model, changedByJson),
    untyped: untypedIn(model),
    diagnostics,
  };
}

/** Writes each file that is not current, unless they are only to be checked. */
export function settleOutputs(
  { outFile, text, schemas, openapi }: Pick<Outcome, "outFile" | "text" | "schemas" | "openapi">,
  isCheck: boolean,
) {
  // All files are looked at before any is written, so that a refusal changes nothing.
  const found = stateOf(outFile, text, (existing) => isReplaceable(outFile, existing, text));
  const foundSchemas =
    schemas && stateOf(schemas.file, schemas.text, (existing) => isMarked(existing, markerKeys.schemas));
  const foundOpenApi =
    openapi && stateOf(openapi.file, openapi.text, (existing) => isMarked(existing, markerKeys.openapi));
  const settle = (path: string, content: string, state: OutputState) => {
    const mustWrite = state !== "current" && !isCheck;
    if (mustWrite) writeAtomically(path, content);
    else if (!isCheck) clearLeftovers(path);
    return { file: shown(path), state: mustWrite ? "written" : state };
  };
  return {
    contracts: settle(
      outFile,
      found !== "current" && omitsSemicolons(outFile) ? withoutSemicolons(text) : text,
      found,
    ),
    schemas: schemas && foundSchemas && settle(schemas.file, schemas.text, foundSchemas),
    openapi: openapi && foundOpenApi && settle(openapi.file, openapi.text, foundOpenApi),
  };
}

/** Writes or checks the outputs, reports, and returns the exit status. */
export function deliver(outcome: Outcome, flags: Flags): number {
  const { outFile, text, summary, untyped, diagnostics } = outcome;
  const { contracts, schemas, openapi } = settleOutputs(outcome, flags.check ?? false);
  const outputs = [contracts, schemas ?? [], openapi ?? []].flat();
  const behind = outputs.filter(({ state }) => state === "stale" || state === "missing");
  const stale =
    contracts.state === "stale"
      ? (describeStale(decodeText(readFileSync(outFile)), text) ?? "no action or event has changed")
      : undefined;
  if (flags.json)
    printJson({
      ...contracts,
      stale,
      schemas,
      openapi,
      summary,
      ...(flags.verbose && {
        untyped: untyped.map(({ place, ...rest }) => ({
          ...rest,
          ...(place && { ...place, file: shown(place.file) }),
        })),
      }),
      diagnostics: diagnostics.map(diagnosticJson),
    });
  else {
    printDiagnostics(diagnostics);
    for (const each of flags.verbose ? untyped : []) console.log(formatUntyped(each));
    for (const { file, state } of behind) {
      const detail = file === contracts.file && stale ? ` (${stale})` : "";
      const message = `${file} is ${state === "stale" ? "out of date" : "missing"}${detail}. Run gen-types without --check.`;
      printDiagnostics([{ severity: "error", code: "stale-output", message }]);
    }
    const written = outputs.filter(({ state }) => state === "written");
    const files = (written.length > 0 ? written : outputs).map(({ file }) => file).join(" and ");
    const news =
      written.length > 0 ? `Wrote ${files}` : `${files} ${outputs.length > 1 ? "are" : "is"} up to date`;
    if (behind.length === 0) console.log(`${news}: ${formatSummary(summary)}.`);
  }
  return behind.length > 0 || (flags.strict && diagnostics.length > 0) ? 1 : 0;
}

/** A project's own contracts and a standalone file serve different readers: neither may replace the other by a slip. */
function isReplaceable(file: string, existing: string, text: string): boolean {
  if (!isGenerated(existing)) return false;
  if (isStandalone(existing) === isStandalone(text)) return true;
  if (isStandalone(existing) && isCopyOf(existing, text)) return true;
  const what = isStandalone(text)
    ? "a project's own contracts"
    : "the standalone contracts of other services";
  return fail(
    "other-contracts",
    `${shown(file)} holds ${what}, so it was left alone. Name another file with --out, or delete that one.`,
  );
}
