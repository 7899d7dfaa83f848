import { readFileSync } from "node:fs";
import { audit } from "../../audit";
import { isBaseline, newSince, printBaseline } from "../../audit/baseline";
import type { AuditReport, PlacedFinding, UnjudgedReason } from "../../audit/findings";
import { oncePerTopic } from "../../audit/findings";
import { analyze } from "../../generate";
import { brokerFiles } from "../../load/broker-files";
import { decodeText, kindOf, realPathOf } from "../../load/disk";
import { resolveOptions } from "../../load/generate-options";
import { readSettings } from "../../load/settings";
import { fail } from "../../support/diagnostics";
import { absolute } from "../../support/paths";
import { didYouMean, nearest } from "../../support/suggest";
import { version } from "../../support/version";
import { formatForGitHub, sarifOf } from "../ci-formats";
import { parseCommand } from "../flags";
import { stateOf, writeAtomically } from "../output";
import {
  count,
  diagnosticJson,
  formatDiagnostic,
  paint,
  printable,
  printed,
  printJson,
  shown,
} from "../terminal";

const help = `Usage: gen-types audit [dir, file or glob]... [options]

Lists the broken calls, cache keys and routes of a project as it stands. It writes nothing.

Options:
  -p, --project <path>   The tsconfig to use. Default: the nearest one above the services
      --json             Print the findings as JSON
      --format <name>    Print them for CI, on standard output: github or sarif
      --baseline <file>  Report only the findings that this file does not have
      --update-baseline  Write all present findings to that file
      --strict           Fail on any warning too
  -h, --help             Show this text

Exit status: 0 no errors, 1 errors, 2 could not run.`;

const options = {
  project: { type: "string", short: "p" },
  json: { type: "boolean" },
  format: { type: "string" },
  baseline: { type: "string" },
  "update-baseline": { type: "boolean" },
  strict: { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const formats = ["github", "sarif"];

const reasonTexts: Record<UnjudgedReason, string> = {
  "dynamic-name": "with a name built at run time",
  "open-service": "to a service that was not fully read",
  "unknown-service": "to a service outside this project",
};

/** `gen-types audit`. Returns the exit status. */
export function run(args: string[]): number {
  const { values: flags, positionals: given } = parseCommand(args, options, "gen-types audit");
  if (flags.help || flags.version) return printed(flags.help ? help : version);
  const settings = readSettings(process.cwd());
  const inputs = given.length > 0 ? given : (settings.inputs ?? []);
  if (inputs.length === 0)
    fail("no-input", "Name the folder that holds the services: gen-types audit src/services");
  const { format } = flags;
  if (format !== undefined && (flags.json || !formats.includes(format)))
    fail(
      "bad-usage",
      flags.json
        ? "Give --json or --format, not both."
        : `There is no format "${format}". ${didYouMean(nearest(format, formats), "There are github and sarif.")}`,
    );
  const baseline = flags.baseline ?? settings.baseline;
  if (flags["update-baseline"] && !baseline)
    fail("bad-usage", '--update-baseline needs --baseline <file>, or "baseline" in gen-types.json.');
  const resolved = resolveOptions({ inputs, project: flags.project ?? settings.project });
  const report = analyze(resolved, (inference) => audit(inference, settings), { otherRoots: brokerFiles });
  const { unjudged, files, calls, emits, untypedParams } = report;
  const { added, gone } = baseline
    ? againstBaseline(
        absolute(realPathOf(process.cwd()), baseline),
        report.findings,
        flags["update-baseline"],
      )
    : { added: report.findings, gone: 0 };
  const known = report.findings.length - added.length;
  const findings = oncePerTopic(added);
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const warnings = findings.length - errors;
  if (flags.json) {
    printJson({
      summary: {
        files,
        calls,
        emits,
        untypedParams,
        errors,
        warnings,
        unjudged: unjudged.length,
        ...(baseline && { inBaseline: known }),
      },
      diagnostics: findings.map(diagnosticJson),
      unjudged: unjudged.map(({ reason, place }) => ({ reason, ...place, file: shown(place.file) })),
    });
  } else {
    if (format === "sarif") printJson(sarifOf(findings));
    else
      for (const finding of findings)
        if (format) console.log(formatForGitHub(finding));
        else console.error(formatDiagnostic(finding) + (process.stderr.isTTY ? codeFrame(finding) : ""));
    const say = format ? console.error : console.log;
    say(formatTotals(report, errors, warnings));
    if (baseline)
      say(
        `The baseline has ${count(known, "more finding")}${gone > 0 ? `, and ${gone} that no longer occur: drop those with --update-baseline` : ""}.`,
      );
  }
  return errors > 0 || ((flags.strict ?? settings.strict) && warnings > 0) ? 1 : 0;
}

function againstBaseline(
  file: string,
  findings: PlacedFinding[],
  isUpdate = false,
): ReturnType<typeof newSince> {
  if (isUpdate) {
    const text = printBaseline(file, findings);
    if (stateOf(file, text, isBaseline) !== "current") writeAtomically(file, text);
  }
  if (kindOf(file) !== "file")
    fail("bad-baseline", `${shown(file)} does not exist. Write it with --update-baseline.`);
  return newSince(file, decodeText(readFileSync(file)), findings);
}

/** The line of a finding, with the part that is meant underlined. */
function codeFrame({ frame, place, severity }: PlacedFinding): string {
  if (!frame || !place) return "\n";
  const visible = (text: string) => printable(text.replaceAll("\t", "  "));
  const start = place.column - 1;
  const before = visible(frame.line.slice(0, start)).replace(/^.{4,}(.{60})$/, "...$1");
  const meant = visible(frame.line.slice(start, start + frame.length));
  const after = visible(frame.line.slice(start + frame.length));
  const gutter = (label: string) => paint("grey", `  ${label.padStart(String(place.line).length)} |`);
  const underline = paint(severity === "error" ? "red" : "yellow", "~".repeat(Math.max(meant.length, 1)));
  return `\n\n${gutter(String(place.line))} ${before}${meant}${after}\n${gutter("")} ${" ".repeat(before.length)}${underline}\n`;
}

function formatTotals(
  { files, calls, emits, unjudged, untypedParams }: AuditReport,
  errors: number,
  warnings: number,
): string {
  const reasons = Object.entries(reasonTexts).flatMap(([reason, words]) => {
    const amount = unjudged.filter((each) => each.reason === reason).length;
    return amount > 0 ? `${amount} ${words}` : [];
  });
  return [
    `Audited ${count(calls, "call")} and ${count(emits, "emit")} in ${count(files, "file")}: ${count(errors, "error")}, ${count(warnings, "warning")}.`,
    `${count(unjudged.length, "call site")} could not be judged${reasons.length > 0 ? `: ${reasons.join(", ")}` : ""}.`,
    ...(untypedParams > 0
      ? [`At ${untypedParams} more, only the name was checked: the params have no known type.`]
      : []),
  ].join("\n");
}
