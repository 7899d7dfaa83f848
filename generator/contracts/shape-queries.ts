import type { Declarations, Keyword, NamedShape, Shape } from "./shape";
import { keyword } from "./shape-builders";

export function isKeyword(shape: Shape, ...names: Keyword[]): boolean {
  return shape.kind === "keyword" && names.includes(shape.name);
}

export function membersOf(shape: Shape): Shape[] {
  return shape.kind === "union" ? shape.members : [shape];
}

/** Follows references until it meets something else. */
export function resolveShape(shape: Shape, declarations: Declarations): Shape {
  const seen = new Set<string>();
  let current = shape;
  while (current.kind === "reference") {
    const target = seen.has(current.id) ? undefined : declarations[current.id];
    seen.add(current.id);
    current = target?.shape ?? keyword("unknown");
  }
  return current;
}

export function partsOf(shape: Shape): Shape[] {
  switch (shape.kind) {
    case "template":
      return shape.spans;
    case "array":
      return [shape.element];
    case "tuple":
      return shape.elements.map((element) => element.shape);
    case "object":
      return [
        ...shape.fields.map((field) => field.shape),
        ...(shape.indexes ?? []).flatMap((index) => [index.key, index.value]),
      ];
    case "union":
    case "intersection":
      return shape.members;
    case "function":
      return [...shape.parameters.map((parameter) => parameter.shape), shape.result];
    case "global":
    case "import":
      return shape.args;
    default:
      return [];
  }
}

/** Calls `visit` on the shape and on everything in it. References are not followed. */
export function walkShape(shape: Shape, visit: (part: Shape) => void): void {
  visit(shape);
  for (const part of partsOf(shape)) walkShape(part, visit);
}

/** Whether `{}` fits. A broker turns omitted params into `{}`, so such params may be left out. */
export function acceptsEmptyObject(shape: Shape, declarations: Declarations): boolean {
  const resolved = resolveShape(shape, declarations);
  const accepts = (member: Shape) => acceptsEmptyObject(member, declarations);
  if (resolved.kind === "union") return resolved.members.some(accepts);
  if (resolved.kind === "intersection") return resolved.members.every(accepts);
  if (resolved.kind === "object") return resolved.fields.every((field) => field.optional);
  return isKeyword(resolved, "any", "unknown", "object");
}

/** How often each declaration is named by the roots and by the declarations that they reach. */
export function countReferences(roots: Shape[], declarations: Declarations): Map<string, number> {
  const counts = new Map<string, number>();
  const count = (shape: Shape) => {
    if (shape.kind === "reference") counts.set(shape.id, (counts.get(shape.id) ?? 0) + 1);
  };
  for (const root of roots) walkShape(root, count);
  for (const id of counts.keys()) walkShape(declarations[id]?.shape ?? keyword("unknown"), count);
  return counts;
}

export const isNamed = (shape: Shape): shape is NamedShape =>
  shape.kind === "import" || shape.kind === "global";

/** The alternatives of a shape, in order, with references followed. */
export function variantsOf(shape: Shape, declarations: Declarations, seen = new Set<Shape>()): Shape[] {
  const resolved = resolveShape(shape, declarations);
  if (seen.has(resolved)) return [];
  seen.add(resolved);
  return resolved.kind === "union"
    ? resolved.members.flatMap((member) => variantsOf(member, declarations, seen))
    : [resolved];
}
