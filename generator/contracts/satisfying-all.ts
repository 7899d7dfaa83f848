import { fingerprint } from "./fingerprint";
import type { Declarations, Field, Shape } from "./shape";
import { intersectionOf, objectOf } from "./shape-builders";
import { resolveShape } from "./shape-queries";

/** An intersection, written as one object where that says the same. */
export function satisfyingAll(all: Shape[], declarations: Declarations): Shape {
  const shapes =
    all.length > 1
      ? [...new Map(all.map((shape) => [fingerprint(shape, declarations), shape])).values()]
      : all;
  const objects = shapes.map((shape) => resolveShape(shape, declarations));
  if (shapes.length === 1 || !objects.every((each) => each.kind === "object" && !each.indexes))
    return intersectionOf(shapes);
  const fields = new Map<string, Field>();
  for (const field of objects.flatMap((each) => (each.kind === "object" ? each.fields : []))) {
    const earlier = fields.get(field.name);
    const isSame =
      !earlier ||
      (earlier.optional === field.optional &&
        fingerprint(earlier.shape, declarations) === fingerprint(field.shape, declarations));
    if (!isSame) return intersectionOf(shapes);
    fields.set(field.name, earlier ?? field);
  }
  return objectOf([...fields.values()]);
}
