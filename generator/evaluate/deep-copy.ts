import type { Evaluator } from "./evaluator";
import type { ArrayValue, ObjectValue, Value } from "./value";
import { member } from "./value-builders";
import { isExactly, valuesIn } from "./value-queries";

/** A copy in which plain objects and lists are new, so that changing it leaves the original alone. */
export function deepCopy(evaluator: Evaluator, root: Value): Value {
  const born = evaluator.now();
  const copies = new Map<Value, Value>();
  const copy = (value: Value): Value => {
    evaluator.spend();
    const known = copies.get(value);
    if (known) return known;
    if (value.kind === "choice") return { ...value, options: value.options.map(copy) };
    if (value.kind === "array") {
      const array: ArrayValue = { ...value, items: [], gaps: [...value.gaps], born };
      copies.set(value, array);
      array.items = value.items.map(copy);
      return array;
    }
    if (value.kind !== "object" || value.instanceOf) return value;
    const object: ObjectValue = { ...value, members: new Map(), gaps: [...value.gaps], born };
    copies.set(value, object);
    for (const [key, each] of value.members) object.members.set(key, member(copy(each.value), each));
    return object;
  };
  return copy(root);
}

/** Whether a copy still holds what its original does. */
export function isSameValue(
  copy: Value | undefined,
  original: Value | undefined,
  seen = new Set<Value>(),
): boolean {
  if (copy === original || (copy && seen.has(copy))) return true;
  if (!copy || !original || copy.kind !== original.kind) return false;
  if (copy.kind === "primitive") return isExactly(original, copy.value);
  if (copy.kind !== "object" && copy.kind !== "array" && copy.kind !== "choice") return false;
  seen.add(copy);
  const keysOf = (value: Value) => (value.kind === "object" ? JSON.stringify([...value.members.keys()]) : "");
  const [parts, originals] = [valuesIn(copy), valuesIn(original)];
  return (
    keysOf(copy) === keysOf(original) &&
    parts.length === originals.length &&
    parts.every((part, index) => isSameValue(part, originals[index], seen))
  );
}
