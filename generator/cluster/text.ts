import type { Doc } from "../contracts/shape";
import { clusterLimits } from "./limits";

export function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, "")}...` : text;
}

/** One line for a terminal. Text from a remote node must not move the cursor or forge another message. */
export function printable(text: string): string {
  return clip(text, 1000).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, "\ufffd");
}

/** The comment for an action, an event or a JSON Schema. The printer keeps it inert. */
export function docOf({ description, deprecated }: Record<string, unknown>): { doc?: Doc } {
  const text = (value: unknown) => (typeof value === "string" ? clip(value, clusterLimits.docLength) : "");
  if (!deprecated) return text(description) ? { doc: { text: text(description) } } : {};
  return { doc: { text: text(description), deprecated: text(deprecated) } };
}
