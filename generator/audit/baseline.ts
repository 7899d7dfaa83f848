import { dirname, posix } from "node:path";
import { compareText } from "../support/compare";
import { fail } from "../support/diagnostics";
import type { PlacedFinding } from "./findings";

/** A finding, told by what it is about and not by its line or its words, which change. */
interface Entry {
  file: string;
  severity: string;
  code: string;
  about: string;
  count: number;
}

const marker = "gen-types audit baseline";

const entryOf = (baselineFile: string, { place, severity, code, about }: PlacedFinding) => ({
  file: place ? posix.relative(dirname(baselineFile), place.file) : "",
  severity,
  code,
  about,
});

const keyOf = ({ file, severity, code, about }: Omit<Entry, "count">) =>
  JSON.stringify([file, code, about, severity]);

export function printBaseline(file: string, findings: PlacedFinding[]): string {
  const entries = new Map<string, Entry>();
  for (const entry of findings.map((each) => entryOf(file, each)))
    entries.set(keyOf(entry), { ...entry, count: (entries.get(keyOf(entry))?.count ?? 0) + 1 });
  const sorted = [...entries].sort(([left], [right]) => compareText(left, right)).map(([, entry]) => entry);
  return `${JSON.stringify({ $comment: marker, format: 1, findings: sorted }, null, 2)}\n`;
}

export const isBaseline = (text: string) => text.includes(`"${marker}"`);

/** The findings that a baseline does not have, and how many of its own are gone. A known warning that has become an error is new. */
export function newSince(
  file: string,
  text: string,
  findings: PlacedFinding[],
): { added: PlacedFinding[]; gone: number } {
  const spare = new Map<string, number>();
  for (const entry of readEntries(file, text))
    spare.set(keyOf(entry), (spare.get(keyOf(entry)) ?? 0) + entry.count);
  const added = findings.filter((finding) => {
    const entry = entryOf(file, finding);
    const key = [keyOf(entry), keyOf({ ...entry, severity: "error" })].find((each) => spare.get(each));
    if (key) spare.set(key, (spare.get(key) ?? 1) - 1);
    return !key;
  });
  return { added, gone: [...spare.values()].reduce((sum, count) => sum + count, 0) };
}

function readEntries(file: string, text: string): Entry[] {
  const refuse = (why: string) => fail("bad-baseline", why, { file, line: 1, column: 1 });
  let data: { format?: unknown; findings?: unknown } | null;
  try {
    data = JSON.parse(text);
  } catch {
    return refuse(
      "This is not valid JSON. Resolve any merge conflict, or write it again with --update-baseline.",
    );
  }
  if (typeof data?.format === "number" && data.format > 1)
    refuse("A later release wrote this baseline. Update moleculer-contracts.");
  const isEntry = (each: Partial<Entry> | null) =>
    typeof each?.count === "number" && typeof each.about === "string";
  return Array.isArray(data?.findings) && data.findings.every(isEntry)
    ? data.findings
    : refuse(
        "This is not a baseline of gen-types audit. Name another file, and write it with --update-baseline.",
      );
}
