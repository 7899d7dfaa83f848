import type { Declarations } from "../contracts/shape";
import { Comparison, type Flow } from "./comparison";
import type { Findings } from "./entries";
import type { Contracts } from "./read";

const flows: Flow[] = [
  { from: "old", failure: "new consumers cannot accept what old nodes send, or what is still queued" },
  { from: "new", failure: "old consumers cannot accept what new nodes send" },
];

export function compareChannels(
  old: Contracts,
  next: Contracts,
  declarations: Declarations,
  findings: Findings,
): void {
  const kind = "channel";
  for (const [name, before] of old.channels) {
    const after = next.channels.get(name);
    const message = "the channel was removed: old nodes may still send to it or wait for it";
    if (after)
      findings.comparisons.push(
        new Comparison({ kind, name, role: "payload" }, before, after, flows, declarations),
      );
    else findings.breaking.push({ kind, name, change: "removed", message });
  }
  for (const name of next.channels.keys())
    if (!old.channels.has(name))
      findings.safe.push({ kind, name, change: "added", message: "the channel was added" });
}
