import type { ts } from "../load/compiler";
import { placeOf } from "../load/syntax";
import { comparePlaces, type Diagnostic, type Place } from "../support/diagnostics";

export interface PlacedFinding extends Diagnostic {
  /** The line that the finding is on, and how many characters of it are meant. */
  frame?: { line: string; length: number };
}

/** Why a call site could not be judged. */
export type UnjudgedReason = "dynamic-name" | "open-service" | "unknown-service";

export interface AuditReport {
  findings: PlacedFinding[];
  files: number;
  calls: number;
  emits: number;
  unjudged: { reason: UnjudgedReason; place: Place }[];
  /** Call sites whose name is right, and whose params are of no known type. */
  untypedParams: number;
}

/** What a check says of a node. */
export interface Finding {
  isError: boolean;
  code: string;
  message: string;
  node: ts.Node;
  /** Remarks with one topic are reported once, at the first of them. */
  topic?: string;
}

export const asWarning = (finding: Finding): Finding => ({ ...finding, isError: false });

export function placeFindings(findings: Finding[]): PlacedFinding[] {
  const placed = findings
    .map((finding) => ({ ...finding, place: placeOf(finding.node) }))
    .sort((left, right) => comparePlaces(left.place, right.place));
  const topics = new Map<string | undefined, ts.Node[]>();
  for (const { topic, node } of placed) if (topic) topics.set(topic, [...(topics.get(topic) ?? []), node]);
  return placed.flatMap(({ isError, code, message, node, topic, place }) => {
    const [first = node, ...others] = new Set(topics.get(topic));
    if (first !== node) return [];
    const more =
      others.length > 0
        ? ` It is named in ${others.length} more ${others.length > 1 ? "places" : "place"}.`
        : "";
    const { text } = node.getSourceFile();
    const start = node.getStart() - place.column + 1;
    const line = /.*/.exec(text.slice(start, start + place.column + 200))?.[0] ?? "";
    const length = Math.min(node.getWidth(), line.length - place.column + 1);
    const severity = isError ? "error" : "warning";
    return { severity, code, message: message + more, place, frame: { line, length } };
  });
}
