import type { Declarations, Shape } from "../contracts/shape";
import { isKeyword, resolveShape } from "../contracts/shape-queries";
import { printPath } from "../print/path";
import type { Change } from "./comparison";
import type { Action } from "./read";

export interface Refusal {
  change: Change;
  /** False for a function whose text has changed, and for keys that no contract admitted. */
  isSure: boolean;
}

/** The changes by which a validator refuses calls that the old one took, though their types still fit. */
export function compareChecks(
  name: string,
  before: Action,
  after: Action,
  declarations: Declarations,
): Refusal[] {
  const changes: Refusal[] = [];
  const add = (path: string, change: Change["change"], what: string, isSure = true) =>
    changes.push({ change: { kind: "action", name, change, path, message: `${path} ${what}` }, isSure });
  for (const [path, checks] of after.checks ?? []) {
    const olds = shapesAt(before.params, path, declarations);
    const earlier = before.checks?.get(path) ?? [];
    const takesText = olds.some(
      (each) =>
        isKeyword(each, "string", "any", "unknown") ||
        each.kind === "template" ||
        (each.kind === "literal" && typeof each.value === "string"),
    );
    // Without a record of the old checks, only a type that had no number or date shows that a conversion is new.
    const isOnlyText = !olds.some(
      (each) => isKeyword(each, "number", "any", "unknown") || each.kind === "global",
    );
    const added = checks.filter(
      (check) =>
        !earlier.some((old) => implies(old, check)) &&
        (check.endsWith(" from text") ? takesText && (before.checks || isOnlyText) : before.checks),
    );
    if (olds.length > 0 && added.length > 0)
      add(
        path,
        "changed",
        `has a new check (${added.join(", ")}): old callers may not satisfy it`,
        added.some((check) => !/^strict$| #/.test(check)),
      );
    if (!checks.includes("strict")) continue;
    const kept = new Set(keysIn(shapesAt(after.params, path, declarations)));
    for (const key of new Set(keysIn(olds)))
      if (!kept.has(key))
        add(
          printPath(path, [key]),
          "removed",
          "was removed from a strict schema: old callers may still send it",
        );
  }
  return changes;
}

const keysIn = (shapes: Shape[]) =>
  shapes.flatMap((each) => (each.kind === "object" ? each.fields.map(({ name }) => name) : []));

/** Whether all that passed the old check passes the new one. */
function implies(old: string, next: string): boolean {
  const [[name, bound], [nextName = "", nextBound]] = [old.split(" "), next.split(" ")];
  if (name !== nextName || old === next) return old === next;
  const slack = Number(bound) - Number(nextBound);
  return /^(?:min\w*|gte?)$/.test(nextName) ? slack >= 0 : /^(?:max\w*|lte?)$/.test(nextName) && slack <= 0;
}

/** What may stand at a printed path, with its unions taken apart. */
function shapesAt(root: Shape, path: string, declarations: Declarations): Shape[] {
  const opened = (shape: Shape): Shape[] => {
    const resolved = resolveShape(shape, declarations);
    return "members" in resolved ? resolved.members.flatMap(opened) : [resolved];
  };
  const below = (shape: Shape, step: string): Shape[] => {
    if (step === "[]")
      return shape.kind === "array"
        ? [shape.element]
        : shape.kind === "tuple"
          ? shape.elements.map((each) => each.shape)
          : [];
    if (shape.kind !== "object") return [];
    const named = shape.fields
      .filter(({ name }) => step === ".*" || printPath("", [name]) === step)
      .map((field) => field.shape);
    // Under an index signature, any key may have been sent.
    return named.length > 0 && step !== ".*"
      ? named
      : [...named, ...(shape.indexes ?? []).map(({ value }) => value)];
  };
  const steps = path.match(/\["(?:[^"\\]|\\.)*"\]|\[\]|\.[^.[]+/g) ?? [];
  return [...steps].reduce(
    (shapes, step) => shapes.flatMap((shape) => below(shape, step)).flatMap(opened),
    opened(root),
  );
}
