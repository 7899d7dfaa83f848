import { relative } from "node:path";
import type { PlacedFinding } from "../audit/findings";
import { findingCodes } from "../support/codes";
import { withSlashes } from "../support/paths";
import { version } from "../support/version";
import { printable } from "./terminal";

/** Both kinds of reader look for files from the top of the checkout. */
const pathOf = (file: string) => withSlashes(relative(process.env.GITHUB_WORKSPACE ?? process.cwd(), file));

/** A workflow command, which GitHub Actions shows beside the line. Escaped, a name cannot begin another. */
export function formatForGitHub({ severity, code, message, place, frame }: PlacedFinding): string {
  const encode = (text: string, special: RegExp) => text.replace(special, encodeURIComponent);
  const where = place && {
    file: pathOf(place.file),
    line: place.line,
    col: place.column,
    endColumn: place.column + (frame?.length ?? 1),
  };
  const properties = Object.entries({ ...where, title: code }).map(
    ([key, value]) => `${key}=${encode(String(value), /[%\r\n:,]/g)}`,
  );
  return printable(`::${severity} ${properties.join(",")}::${encode(message, /[%\r\n]/g)}`);
}

/** A SARIF 2.1.0 log, for code scanning. */
export function sarifOf(findings: PlacedFinding[]): object {
  const codes = [...new Set(findings.map(({ code }) => code))].sort();
  const rules = codes.map((id) => ({ id, shortDescription: { text: findingCodes[id] ?? id } }));
  const results = findings.map(({ severity, code, message, place, frame }) => ({
    ruleId: code,
    ruleIndex: codes.indexOf(code),
    level: severity,
    // In a message, brackets make a link and braces a placeholder.
    message: { text: message.replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&") },
    locations: (place ? [place] : []).map(({ file, line, column }) => ({
      physicalLocation: {
        artifactLocation: { uri: pathOf(file).split("/").map(encodeURIComponent).join("/") },
        region: { startLine: line, startColumn: column, endColumn: column + (frame?.length ?? 1) },
      },
    })),
  }));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "gen-types audit", version, rules } },
        columnKind: "utf16CodeUnits",
        results,
      },
    ],
  };
}
