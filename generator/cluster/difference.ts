import type { Declarations, Field, Shape } from "../contracts/shape";
import { isKeyword, membersOf, resolveShape } from "../contracts/shape-queries";

/**
 * The first sure difference between the params in the sources and those that a node publishes, as a clause.
 * One schema does not give equal types by both roads: sources add annotations, brands and classes, and JSON
 * has no dates. So only keys, their optionality and the broad kinds of their values are compared.
 */
export function findDifference(ours: Shape, theirs: Shape, declarations: Declarations): string | undefined {
  const compared = new Map<Shape, Set<Shape>>();
  const expand = (shape: Shape): Shape[] =>
    membersOf(resolveShape(shape, declarations)).flatMap((written) => {
      const member = resolveShape(written, declarations);
      return membersOf(member.kind === "import" && member.values ? member.values : member);
    });

  function compare(left: Shape, right: Shape, path: string): string | undefined {
    const partners = compared.get(left) ?? new Set();
    if (partners.has(right)) return undefined;
    compared.set(left, partners.add(right));
    const [lefts, rights] = [expand(left), expand(right)];
    const [ourKinds, theirKinds] = [describe(lefts), describe(rights)];
    if (!ourKinds || !theirKinds) return undefined;
    if (ourKinds !== theirKinds) {
      return `${path ? `\`${path}\`` : "the value"} is ${ourKinds} in the sources and ${theirKinds} in the cluster`;
    }
    const only = <Kind extends Shape["kind"]>(members: Shape[], kind: Kind) => {
      const found = members.filter((member): member is Shape & { kind: Kind } => member.kind === kind);
      return found.length === 1 ? found[0] : undefined;
    };
    const [ourList, theirList] = [only(lefts, "array"), only(rights, "array")];
    const [ourObject, theirObject] = [only(lefts, "object"), only(rights, "object")];
    return (
      (ourList && theirList && compare(ourList.element, theirList.element, `${path}[]`)) ??
      (ourObject &&
        theirObject &&
        compareFields(ourObject.fields, theirObject.fields, path, Boolean(ourObject.indexes)))
    );
  }

  function compareFields(
    lefts: Field[],
    rights: Field[],
    parent: string,
    isOpen: boolean,
  ): string | undefined {
    const pathOf = (name: string) => (parent ? `${parent}.${name}` : name);
    const unmatched = new Map(rights.map((field) => [field.name, field]));
    // The fields of a fastest-validator schema take `null` if they are optional; those that an annotation adds rarely do.
    const takesNull = ({ shape }: Field) => expand(shape).some((member) => isKeyword(member, "null"));
    for (const left of lefts) {
      const right = unmatched.get(left.name);
      unmatched.delete(left.name);
      const path = pathOf(left.name);
      if (!right) {
        if (rights.length > 0 && (!left.optional || takesNull(left)))
          return `\`${path}\` is in the sources only`;
        continue;
      }
      if (Boolean(left.optional) !== Boolean(right.optional) && describe(expand(right.shape))) {
        return `\`${path}\` is required in the ${left.optional ? "cluster" : "sources"} only`;
      }
      const difference = compare(left.shape, right.shape, path);
      if (difference) return difference;
    }
    const [extra] = unmatched.keys();
    return extra === undefined || isOpen ? undefined : `\`${pathOf(extra)}\` is in the cluster only`;
  }

  return compare(ours, theirs, "");
}

/** `"a" | null | number`. Nothing where a member could be of any kind. */
function describe(members: Shape[]): string | undefined {
  const kinds = members.filter((member) => !isKeyword(member, "undefined", "never")).map(kindOf);
  return kinds.includes(undefined) ? undefined : [...new Set(kinds)].sort().join(" | ");
}

function kindOf(shape: Shape): string | undefined {
  if (shape.kind === "literal") return JSON.stringify(shape.value);
  if (shape.kind === "template") return "string";
  if (shape.kind === "array" || shape.kind === "tuple") return "array";
  if (shape.kind === "object") return "object";
  if (shape.kind === "global" && shape.name === "Date") return "Date";
  return shape.kind === "keyword" && !isKeyword(shape, "any", "unknown", "object") ? shape.name : undefined;
}
