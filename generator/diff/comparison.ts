import type { Declarations, Shape } from "../contracts/shape";
import { keyword, objectOf } from "../contracts/shape-builders";
import { countReferences, isKeyword, resolveShape } from "../contracts/shape-queries";
import { describeShape } from "../print/describe";
import { printPath } from "../print/path";
import type { Warn } from "../support/diagnostics";
import { type Difference, findDifferences, type Part } from "./differences";
import type { Question } from "./judge";

export interface Change {
  kind: "action" | "event" | "channel";
  name: string;
  change: "added" | "removed" | "changed";
  /** The field, from `params`, `result` or `payload` down. Absent where a whole contract came or went. */
  path?: string;
  /** A side that has no such field has no type. */
  old?: string;
  new?: string;
  /** One line that says it all. */
  message: string;
}

/** One way in which values travel while both versions run, and what happens if they do not fit. */
export interface Flow {
  from: "old" | "new";
  failure: string;
}

/** The params, the result or the payload of one contract, before and after. */
export class Comparison {
  private readonly differences: Difference[];
  private readonly trials: { flow: Flow; whole: Question; parts: Question[] }[];

  constructor(
    private readonly subject: Pick<Change, "kind" | "name"> & { role: "params" | "result" | "payload" },
    private readonly old: Shape,
    private readonly next: Shape,
    flows: Flow[],
    private readonly declarations: Declarations,
  ) {
    this.differences = findDifferences(old, next, declarations);
    this.trials = (this.differences.length > 0 ? flows : []).map((flow) => {
      const to = flow.from === "old" ? "new" : "old";
      const sides = { old, new: next };
      return {
        flow,
        whole: { source: sides[flow.from], target: sides[to] },
        parts: this.differences.map((each) => ({
          source: boxed(each[flow.from] ?? each.others, "unmatched"),
          target: boxed(each[to] ?? each.others, "shape"),
        })),
      };
    });
  }

  get questions(): Question[] {
    return this.trials.flatMap(({ whole, parts }) => [whole, ...parts]);
  }

  /** The answer for the whole type decides. Those for its parts only say where the fault lies. */
  verdict(fitting: Set<Question>, warn: Warn): { breaking: Change[]; safe: Change[] } {
    const failures = new Map<Difference, string[]>(this.differences.map((each) => [each, []]));
    const part = (shape: Shape): Part => ({ shape, optional: false, unmatched: shape });
    const root = this.differences.find(({ path }) => path.length === 0) ?? {
      path: [],
      old: part(this.old),
      new: part(this.next),
    };
    for (const { flow, whole, parts } of this.trials) {
      const faults = this.differences.filter((_, index) => !fitting.has(parts[index] as Question));
      // The compiler never compares an index signature with an optional field, though its values may stand there.
      const overlooked = faults.filter((each) => !each[flow.from] && each.others);
      const blamed = fitting.has(whole) ? overlooked : faults.length > 0 || this.isDeep() ? faults : [root];
      for (const each of blamed) failures.set(each, [...(failures.get(each) ?? []), flow.failure]);
    }
    const verdict = { breaking: [] as Change[], safe: [] as Change[] };
    for (const [difference, reasons] of failures) {
      const change = this.describe(difference, reasons);
      verdict[reasons.length > 0 ? "breaking" : "safe"].push(change);
      if (reasons.length === 0 && this.isUnchecked(difference))
        warn(
          "unchecked-change",
          `${change.name}: ${change.message}. One side is untyped, so check this change by hand.`,
        );
    }
    return verdict;
  }

  /** The compiler also says no when it gives up, 100 levels down. There the parts must speak for the whole. */
  private isDeep(): boolean {
    return countReferences([this.old, this.next], this.declarations).size > 50;
  }

  /** Code on the untyped side may rely on anything. Only a caller that was given `unknown` had to check. */
  private isUnchecked({ old, new: next }: Difference): boolean {
    if (!old || !next) return false;
    const [before, after] = [old, next].map(({ shape }) => resolveShape(shape, this.declarations)) as [
      Shape,
      Shape,
    ];
    if (this.subject.role === "result") return isKeyword(before, "any") && !isKeyword(after, "any");
    return isKeyword(before, "any", "unknown", "object") !== isKeyword(after, "any", "unknown", "object");
  }

  private describe({ path: steps, old, new: next }: Difference, reasons: string[]): Change {
    const { kind, name, role } = this.subject;
    const path = printPath(role, steps);
    const resolved = (shape: Shape) => resolveShape(shape, this.declarations);
    const text = (shape: Shape) => describeShape(resolved(shape), this.declarations, 200);
    const [before, after] = [old, next].map(
      (part) => part && `${text(part.shape)}${part.optional && steps.at(-1) !== "*" ? " (optional)" : ""}`,
    );
    let what = !old
      ? `was added as ${after}`
      : !next
        ? `was removed (it was ${before})`
        : `was ${before}, is now ${after}`;
    // In a long union, the members that differ would be hard to find, or cut off.
    for (const [word, part] of old && next && what.length > 120
      ? ([
          ["without", old],
          ["with", next],
        ] as const)
      : []) {
      if (resolved(part.shape).kind === "union" && !isKeyword(part.unmatched, "never"))
        what += `, ${word} ${text(part.unmatched)}`;
    }
    return {
      kind,
      name,
      change: !old ? "added" : !next ? "removed" : "changed",
      path,
      ...(before && { old: before }),
      ...(after && { new: after }),
      message: `${path} ${what}${reasons.length > 0 ? `: ${reasons.join(", and ")}` : ""}`,
    };
  }
}

/** As a field of an object, so that the compiler also judges whether it may be absent. */
function boxed(part: Part | undefined, key: "shape" | "unmatched"): Shape {
  const present = part ? [{ name: "value", shape: part[key], optional: part.optional }] : [];
  return objectOf([{ name: "box", shape: keyword("null") }, ...present]);
}
