import type { Declarations, Shape } from "./shape";
import { mapParts, unionOf } from "./shape-builders";
import { isKeyword, membersOf, partsOf } from "./shape-queries";

const isNullish = (shape: Shape) => isKeyword(shape, "null", "undefined", "void");

/**
 * Joins two readings of one result: `ours`, with strict flags and typed params, and `own`, as the project's
 * compiler has it. Ours knows of `null` and of the params, so it stands wherever the two agree. Where it is
 * `never` or an error's `any`, the other does. `isInDoubt` says that a call did not resolve for us, after
 * which a type may be unrelated to the truth.
 */
export function reconcile(ours: Shape, own: Shape, isInDoubt: boolean, declarations: Declarations): Shape {
  const join = (left: Shape, right: Shape): Shape => {
    if (isKeyword(left, "any", "unknown", "never")) return right;
    const [lefts, rights] = [left, right].map((shape) =>
      membersOf(shape).filter((each) => !isNullish(each)),
    ) as [Shape[], Shape[]];
    const absent = membersOf(left).filter(isNullish);
    if (lefts.length === 0)
      return rights.length === 0 || isKeyword(right, "any") ? left : unionOf([right, ...absent]);
    if (isKeyword(right, "any", "unknown")) return isInDoubt ? right : left;
    const pairs = lefts.map(
      (each) => [each, rights.find((other) => layoutOf(other) === layoutOf(each))] as const,
    );
    const isAlike =
      pairs.every(([, other]) => other) &&
      rights.every((other) => lefts.some((each) => layoutOf(each) === layoutOf(other)));
    if (!isAlike) return isInDoubt ? unionOf([right, ...absent]) : left;
    return unionOf([...pairs.map(([each, other = each]) => joinParts(each, other)), ...absent]);
  };

  const joinParts = (left: Shape, right: Shape): Shape => {
    if (left.kind === "object" && right.kind === "object") {
      const fields = left.fields.map((field) => {
        const other = right.fields.find(({ name }) => name === field.name);
        return other ? { ...field, shape: join(field.shape, other.shape) } : field;
      });
      return { ...left, fields };
    }
    if (left.kind === "array" && right.kind === "array")
      return { ...left, element: join(left.element, right.element) };
    if (left.kind !== "tuple" && left.kind !== "global") return left;
    const others = partsOf(right);
    let index = 0;
    return mapParts(left, (part) => join(part, others[index++] ?? part));
  };

  /** Equal for shapes whose parts can be laid side by side. A loose compiler widens literals sooner. */
  const layoutOf = (shape: Shape): string => {
    if (shape.kind === "object")
      return `{${shape.fields
        .filter((field) => !(field.optional && isNullish(field.shape)))
        .map(({ name }) => name)
        .sort()}}`;
    if (shape.kind === "reference") return declarations[shape.id]?.name ?? shape.id;
    if (shape.kind === "literal") return typeof shape.value;
    return "name" in shape
      ? shape.name
      : `${shape.kind}${shape.kind === "tuple" ? shape.elements.length : ""}`;
  };

  return join(ours, own);
}
