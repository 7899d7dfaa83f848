import { builtinForm } from "../contracts/json-builtins";
import type { Shape } from "../contracts/shape";
import { isKeyword, isNamed, partsOf } from "../contracts/shape-queries";
import { isBigInt, type Wire } from "./wire";

/** A part of a value that does not arrive as what it was. */
export interface Loss {
  /** Field names, and `[]` for the items of a list. */
  path: string[];
  shape: Shape;
}

/**
 * The parts that their own type would refuse after a trip through JSON, nearest first. With `onlyFatal`,
 * those that make `JSON.stringify` throw.
 */
export function findLosses(wire: Wire, root: Shape, onlyFatal = false): Loss[] {
  const losses: Loss[] = [];
  const seen = new Set<Shape>();
  const pending: Loss[] = [{ path: [], shape: wire.splitStreams(root).data }];
  for (const { path, shape: whole } of pending) {
    const members = wire.alternatives(whole, false);
    const takesText = members.some((member) => isKeyword(member, "string"));
    const enter = (shape: Shape, ...steps: string[]) => pending.push({ path: [...path, ...steps], shape });
    for (const shape of members) {
      if (isNamed(shape) && !wire.changes(shape)) continue;
      const isClass = shape.kind === "import" && shape.of === "class";
      const [first = shape] = isClass ? wire.alternatives(shape) : [];
      const form = builtinForm(first) ?? wire.toJson(first)?.result;
      if (isBigInt(shape)) losses.push({ path, shape });
      else if (!onlyFatal && (form || isClass || shape.kind === "function" || isKeyword(shape, "symbol"))) {
        if (!(takesText && form && isKeyword(form, "string"))) losses.push({ path, shape });
      } else if (!seen.has(shape)) {
        seen.add(shape);
        const inner = form ?? wire.brandedPrimitive(shape) ?? wire.behind(shape);
        if (inner) enter(inner);
        else if (shape.kind === "object") {
          for (const field of shape.fields) enter(field.shape, field.name);
          for (const index of shape.indexes ?? []) enter(index.value, "*");
        } else if (shape.kind === "intersection") for (const member of shape.members) enter(member);
        else if (shape.kind === "array" || shape.kind === "tuple")
          for (const item of partsOf(shape)) enter(item, "[]");
      }
    }
  }
  return losses;
}
