import type { Diagnostic } from "../diagnostics";
import type { GenerateResult } from "../options";
import { isGenerated } from "../print/header";
import type { Flags } from "./flags";
import { stateOf, writeAtomically } from "./output";
import { formatSummary, type Summary, summarize } from "./summary";
import { diagnosticJson, printDiagnostics, printJson, shown } from "./terminal";

/** All that the command line needs of a run, as plain data. */
export interface Outcome {
  outFile: string;
  text: string;
  summary: Summary;
  diagnostics: Diagnostic[];
}

export function outcomeOf({ outFile, text, model, diagnostics }: GenerateResult): Outcome {
  return { outFile, text, summary: summarize(model), diagnostics };
}

/** Writes or checks the contracts, reports, and returns the exit status. */
export function deliver({ outFile, text, summary, diagnostics }: Outcome, flags: Flags): number {
  const found = stateOf(outFile, text, isGenerated);
  const mustWrite = found !== "current" && !flags.check;
  if (mustWrite) writeAtomically(outFile, text);
  const state = mustWrite ? "written" : found;
  const file = shown(outFile);
  if (flags.json) printJson({ file, state, summary, diagnostics: diagnostics.map(diagnosticJson) });
  else {
    printDiagnostics(diagnostics);
    if (state === "stale" || state === "missing") {
      const message = `${file} is ${state === "stale" ? "out of date" : "missing"}. Run gen-types without --check.`;
      printDiagnostics([{ severity: "error", code: "stale-output", message }]);
    } else
      console.log(
        `${state === "written" ? `Wrote ${file}` : `${file} is up to date`}: ${formatSummary(summary)}.`,
      );
  }
  return state === "stale" || state === "missing" || (flags.strict && diagnostics.length > 0) ? 1 : 0;
}
