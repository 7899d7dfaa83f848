import type { Declarations, ObjectShape, Shape } from "./shape";
import { isKeyword, resolveShape } from "./shape-queries";

/** Where two types part: the path to a value that cannot fit both, and what each side wants there. */
export interface Clash {
  path: string[];
  left: Shape;
  right: Shape;
}

/** What `typeof` would say of a value, with `null` and arrays told apart; nothing where it may be anything. */
function categoryOf(shape: Shape): string | undefined {
  switch (shape.kind) {
    case "keyword":
      return isKeyword(shape, "any", "unknown", "never", "object")
        ? undefined
        : shape.name === "void"
          ? "undefined"
          : shape.name;
    case "literal":
      return typeof shape.value;
    case "bigint-literal":
      return "bigint";
    case "template":
      return "string";
    case "array":
    case "tuple":
      return "array";
    case "object":
      return shape.fields.length > 0 || shape.indexes ? "object" : undefined;
    case "global":
      return shape.name === "Date" ? "date" : undefined;
    default:
      return undefined;
  }
}

/**
 * Finds proof that two types contradict each other. This is weaker than assignability on purpose: types
 * that merely differ, so that some value fits both, have no clash. An empty array does not count as such a value.
 */
export function findClash(one: Shape, other: Shape, declarations: Declarations): Clash | undefined {
  const compared = new Map<Shape, Set<Shape>>();
  const compare = (leftShape: Shape, rightShape: Shape, path: string[]): Clash | undefined => {
    const [left, right] = [leftShape, rightShape].map((shape) => {
      const resolved = resolveShape(shape, declarations);
      return resolved.kind === "import" ? (resolved.values ?? resolved) : resolved;
    }) as [Shape, Shape];
    const partners = compared.get(left) ?? new Set();
    if (partners.has(right) || path.length > 16) return undefined;
    compared.set(left, partners.add(right));
    const clash = judge(left, right, path);
    if (clash) partners.delete(right);
    return clash;
  };
  const judge = (left: Shape, right: Shape, path: string[]): Clash | undefined => {
    const here = { path, left, right };
    if (left.kind === "union" || right.kind === "union") {
      // That both sides allow `undefined` or `null` does not make the rest agree.
      const [lefts, rights] = [left, right].map((shape) =>
        shape.kind === "union" ? shape.members : [shape],
      ) as [Shape[], Shape[]];
      const present = (members: Shape[]) =>
        members.filter((each) => !isKeyword(each, "undefined", "null", "void"));
      const [ones, others] =
        present(lefts).length > 0 && present(rights).length > 0
          ? [present(lefts), present(rights)]
          : [lefts, rights];
      const clashes = ones.flatMap((each) => others.map((partner) => compare(each, partner, path)));
      return clashes.includes(undefined)
        ? undefined
        : clashes.length === 1 && clashes[0]?.path !== path
          ? clashes[0]
          : here;
    }
    if (left.kind === "intersection")
      return left.members.map((each) => compare(each, right, path)).find(Boolean);
    if (right.kind === "intersection")
      return right.members.map((each) => compare(left, each, path)).find(Boolean);
    const [leftCategory, rightCategory] = [categoryOf(left), categoryOf(right)];
    const isPrimitive = (category?: string) => category && !["object", "array", "date"].includes(category);
    if (
      (isKeyword(left, "object") && isPrimitive(rightCategory)) ||
      (isKeyword(right, "object") && isPrimitive(leftCategory))
    )
      return here;
    if (!leftCategory || !rightCategory) return undefined;
    if (leftCategory !== rightCategory) return here;
    if (left.kind === "literal" && right.kind === "literal")
      return left.value === right.value ? undefined : here;
    if (left.kind === "array" && right.kind === "array")
      return compare(left.element, right.element, [...path, "[]"]);
    return left.kind === "object" && right.kind === "object" ? compareFields(left, right, path) : undefined;
  };
  const compareFields = (left: ObjectShape, right: ObjectShape, path: string[]) => {
    const partners = new Map(right.fields.map((field) => [field.name, field.shape]));
    for (const { name, shape } of left.fields) {
      const partner = partners.get(name);
      const clash = partner && compare(shape, partner, [...path, name]);
      if (clash) return clash;
    }
    return undefined;
  };
  return compare(one, other, []);
}
