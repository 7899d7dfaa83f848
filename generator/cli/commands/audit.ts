import { audit } from "../../audit";
import type { AuditReport, PlacedFinding, UnjudgedReason } from "../../audit/findings";
import { analyze } from "../../generate";
import { resolveOptions } from "../../load/generate-options";
import { readSettings } from "../../load/settings";
import { fail } from "../../support/diagnostics";
import { version } from "../../support/version";
import { parseCommand } from "../flags";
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
      --strict           Fail on any warning too
  -h, --help             Show this text

Exit status: 0 no errors, 1 errors, 2 could not run.`;

const options = {
  project: { type: "string", short: "p" },
  json: { type: "boolean" },
  strict: { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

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
  const report = analyze(resolveOptions({ inputs, project: flags.project ?? settings.project }), audit);
  const { findings, unjudged, ...totals } = report;
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const warnings = findings.length - errors;
  if (flags.json) {
    printJson({
      summary: { ...totals, errors, warnings, unjudged: unjudged.length },
      diagnostics: findings.map(diagnosticJson),
      unjudged: unjudged.map(({ reason, place }) => ({ reason, ...place, file: shown(place.file) })),
    });
  } else {
    for (const finding of findings)
      console.error(formatDiagnostic(finding) + (process.stderr.isTTY ? codeFrame(finding) : ""));
    console.log(formatTotals(report, errors, warnings));
  }
  return errors > 0 || ((flags.strict ?? settings.strict) && warnings > 0) ? 1 : 0;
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
