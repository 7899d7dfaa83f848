import { compareText } from "./compare";

/** A position in a source file. `file` is absolute; `line` and `column` count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

export interface Diagnostic {
  severity: "error" | "warning";
  /** A stable kebab-case name, listed in docs/diagnostics.md. */
  code: string;
  /** What is wrong, and how to mend it. */
  message: string;
  place?: Place;
}

/** The generator could not run. Nothing was produced, and `diagnostics` says why. */
export class GenerateError extends Error {
  override readonly name = "GenerateError";

  constructor(readonly diagnostics: Diagnostic[]) {
    super(
      diagnostics
        .map(({ place, message }) => (place ? `${place.file}:${place.line}: ${message}` : message))
        .join("\n"),
    );
  }
}

export function fail(code: string, message: string, place?: Place): never {
  throw new GenerateError([{ severity: "error", code, message, ...(place && { place }) }]);
}

export type Warn = (code: string, message: string, place?: Place) => void;

export function warnInto(diagnostics: Diagnostic[]): Warn {
  return (code, message, place) => {
    diagnostics.push({ severity: "warning", code, message, ...(place && { place }) });
  };
}

export function comparePlaces(left: Place | undefined, right: Place | undefined): number {
  if (!left || !right) return Number(Boolean(left)) - Number(Boolean(right));
  return compareText(left.file, right.file) || left.line - right.line || left.column - right.column;
}

/** Sorts by place and drops repeats: a shared mixin would otherwise be reported once for each service. */
export function tidyDiagnostics<Each extends Diagnostic>(diagnostics: Each[]): Each[] {
  const distinct = new Map(diagnostics.map((each) => [JSON.stringify([each.place, each.message]), each]));
  return [...distinct.values()].sort(
    (left, right) => comparePlaces(left.place, right.place) || compareText(left.message, right.message),
  );
}

/**
 * Tidies, and joins the warnings that differ only in the service that they name: a shared mixin is mended
 * once. A package's mixin is one cause too, wherever it is listed.
 */
export function oncePerCause(diagnostics: Diagnostic[], services: string[]): Diagnostic[] {
  const names = services
    .toSorted((left, right) => right.length - left.length)
    .map((name) => name.replace(/[^\w]/g, "\\$&"));
  const service = new RegExp(`(?<=\\b(?:of|in) )(?:${names.join("|")})(?![\\w-])`, "g");
  const groups = new Map<string, [Diagnostic, ...Diagnostic[]]>();
  for (const each of tidyDiagnostics(diagnostics)) {
    const isOfPackage = each.code === "unknown-version" || each.message.startsWith("This mixin comes from");
    const key = JSON.stringify([each.code, isOfPackage || each.place, each.message.replace(service, "")]);
    groups.set(key, [...(groups.get(key) ?? []), each] as [Diagnostic]);
  }
  return [...groups.values()].map(([first, ...rest]) =>
    rest.some(({ message }) => message !== first.message)
      ? { ...first, message: `${first.message} The same holds for ${rest.length} more of its users.` }
      : first,
  );
}
