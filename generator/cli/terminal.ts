import { relative } from "node:path";
import type { Diagnostic, Place } from "../support/diagnostics";
import { withSlashes } from "../support/paths";

const colours = { red: 31, yellow: 33, cyan: 36, grey: 90 };

/** Colours text for a stream that is a terminal, unless NO_COLOR is set. */
export function paint(
  colour: keyof typeof colours,
  text: string,
  stream: NodeJS.WriteStream = process.stderr,
): string {
  const isWanted = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return isWanted ? `\u001b[${colours[colour]}m${text}\u001b[39m` : text;
}

/** A path as the user would type it. */
export function shown(path: string): string {
  return withSlashes(relative(process.cwd(), path)) || ".";
}

export function shownPlace({ file, line, column }: Place): string {
  return `${shown(file)}:${line}:${column}`;
}

/** Names come from sources and from other nodes, and must not be able to drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) =>
    JSON.stringify(character)
      .slice(1, -1)
      .replace(/\p{Cc}/u, "?"),
  );
}

export function formatDiagnostic({ severity, code, message, place }: Diagnostic): string {
  const where = place ? `${paint("cyan", shownPlace(place))} - ` : "";
  return `${where}${paint(severity === "error" ? "red" : "yellow", severity)} ${code}: ${printable(message)}`;
}

export function printDiagnostics(diagnostics: Diagnostic[]): void {
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
}

/** A diagnostic in the form that `--json` prints. */
export function diagnosticJson({ severity, code, message, place }: Diagnostic) {
  return { severity, code, message, ...(place && { ...place, file: shown(place.file) }) };
}

export function printJson(data: unknown): void {
  console.log(JSON.stringify(data, null, 2));
}

/** `count(1, "service")` gives "1 service"; `count(2, "service")`, "2 services". */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Prints a text that ends a command well, such as its help, and gives the exit status. */
export function printed(text: string): number {
  console.log(text);
  return 0;
}
