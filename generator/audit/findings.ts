import type { ts } from "../load/compiler";
import { placeOf } from "../load/syntax";
import type { Reference } from "../references/reference";
import type { Diagnostic, Place } from "../support/diagnostics";
import type { ForeignContracts } from "./foreign";

export interface PlacedFinding extends Diagnostic {
  /** The line that the finding is on, and how many characters of it are meant. */
  frame?: { line: string; length: number };
  /** What tells it from others of its code in its file, whatever line it moves to. */
  about: string;
  topic?: string | undefined;
  node?: ts.Node;
}

/** Why a call site could not be judged. */
export type UnjudgedReason = "dynamic-name" | "open-service" | "unknown-service";

export interface AuditReport {
  /** All of them. `oncePerTopic` gives those to show. */
  findings: PlacedFinding[];
  references: Reference[];
  foreign: ForeignContracts;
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
  /** The names and keys that it concerns, where the node's text does not say them. */
  about?: string;
  /** No type can say it, so the compiler does not. */
  isBeyondTypes?: boolean;
}

export const asWarning = (finding: Finding): Finding => ({ ...finding, isError: false });

export function placeFinding({ isError, code, message, node, topic, about }: Finding): PlacedFinding {
  const place = placeOf(node);
  const { text } = node.getSourceFile();
  const start = node.getStart() - place.column + 1;
  const line = /.*/.exec(text.slice(start, start + place.column + 200))?.[0] ?? "";
  const length = Math.min(node.getWidth(), line.length - place.column + 1);
  const severity = isError ? "error" : "warning";
  return {
    severity,
    code,
    message,
    place,
    frame: { line, length },
    node,
    topic,
    about: about ?? plainText(node.getText()),
  };
}

/** Source text without what a formatter may change. */
export const plainText = (text: string) => text.replace(/[\s"'`,;]/g, "").slice(0, 80);

export function oncePerTopic(findings: PlacedFinding[]): PlacedFinding[] {
  const topics = new Map<string | undefined, PlacedFinding[]>();
  for (const each of findings)
    if (each.topic) topics.set(each.topic, [...(topics.get(each.topic) ?? []), each]);
  return findings.flatMap((finding) => {
    const [first = finding, ...others] = topics.get(finding.topic) ?? [];
    if (first !== finding || others.length === 0) return first === finding ? finding : [];
    const more = `It is named in ${others.length} more ${others.length > 1 ? "places" : "place"}.`;
    return { ...finding, message: `${finding.message} ${more}` };
  });
}
