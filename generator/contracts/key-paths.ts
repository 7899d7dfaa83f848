import type { Declarations, Shape } from "./shape";
import { isKeyword, resolveShape } from "./shape-queries";

/** Where a path leads in a shape. */
export type Destination =
  | { kind: "named"; shapes: Shape[] }
  /** It passes through a part that may hold anything. */
  | { kind: "open" }
  /** The step at `index` is not there; `keys` are. */
  | { kind: "missing"; index: number; keys: string[] };

export function follow(root: Shape, path: Path, declarations: Declarations): Destination {
  const flatten = (shapes: Shape[]) => {
    const all = new Set(shapes);
    for (const shape of all) {
      if (shape.kind === "reference") all.add(resolveShape(shape, declarations));
      else if ("members" in shape) for (const member of shape.members) all.add(member);
    }
    return [...all].filter((shape) => shape.kind !== "reference" && !("members" in shape));
  };
  let shapes = flatten([root]);
  for (const [index, step] of path.map(String).entries()) {
    const next = shapes.flatMap((shape) => partsAt(shape, step));
    if (next.length === 0) {
      if (shapes.some((shape) => isOpen(shape, step))) return { kind: "open" };
      const keys = shapes.flatMap((shape) =>
        shape.kind === "object" ? shape.fields.map(({ name }) => name) : [],
      );
      return { kind: "missing", index, keys };
    }
    shapes = flatten(next);
  }
  return { kind: "named", shapes };
}

function partsAt(shape: Shape, step: string): Shape[] {
  if (shape.kind === "object")
    return shape.fields.filter(({ name }) => name === step).map((field) => field.shape);
  if (!/^\d+$/.test(step)) return [];
  if (shape.kind === "tuple") return shape.elements.map((element) => element.shape);
  return shape.kind === "array" ? [shape.element] : [];
}

function isOpen(shape: Shape, step: string): boolean {
  if (shape.kind === "object")
    return shape.indexes
      ? shape.indexes.some(({ value }) => !isKeyword(value, "never"))
      : shape.fields.length === 0;
  if (shape.kind === "array" || shape.kind === "tuple" || isKeyword(shape, "string"))
    return /^(?:length|\d+)$/.test(step);
  return shape.kind === "global" || shape.kind === "import" || isKeyword(shape, "any", "unknown", "object");
}

export type Path = (string | number)[];
