import type { Element, Field, Keyword, KeywordShape, ObjectShape, Shape } from "./shape";
import { isKeyword, membersOf } from "./shape-queries";

export const keyword = (name: Keyword): KeywordShape => ({ kind: "keyword", name });
export const literal = (value: string | number | boolean): Shape => ({ kind: "literal", value });
export const arrayOf = (element: Shape): Shape => ({ kind: "array", element });
export const objectOf = (fields: Field[]): ObjectShape => ({ kind: "object", fields });
export const globalType = (name: string, ...args: Shape[]): Shape => ({ kind: "global", name, args });
export const recordOf = (value: Shape): ObjectShape => ({
  kind: "object",
  fields: [],
  indexes: [{ key: keyword("string"), value }],
});

function distinct(shapes: Shape[]): Shape[] {
  return shapes.length < 2
    ? shapes
    : [...new Map(shapes.map((each) => [JSON.stringify(each), each])).values()];
}

/** A union holds one string and one number. Where it had several, or literals beside them, none keeps its demands. */
function withSharedConstraints(members: Shape[]): Shape[] {
  return members.map((member) => {
    if (member.kind !== "keyword" || !member.constraints) return member;
    const isRival = (other: Shape) =>
      other.kind === "literal"
        ? typeof other.value === member.name
        : isKeyword(other, member.name) && JSON.stringify(other) !== JSON.stringify(member);
    return members.some(isRival) ? keyword(member.name) : member;
  });
}

/** Flattens, drops repeats and what a wider member covers. No members gives `never`. */
export function unionOf(shapes: Shape[]): Shape {
  const [first] = shapes;
  if (first && shapes.length === 1 && first.kind !== "union") return first;
  let members = distinct(withSharedConstraints(shapes.flatMap(membersOf))).filter(
    (each) => !isKeyword(each, "never"),
  );
  const has = (name: Keyword) => members.some((each) => isKeyword(each, name));
  if (has("any")) return keyword("any");
  if (has("unknown")) return keyword("unknown");
  const booleans = members.filter((each) => each.kind === "literal" && typeof each.value === "boolean");
  if (booleans.length === 2 && !has("boolean")) members.push(keyword("boolean"));
  const covered = new Set<string>((["string", "number", "boolean"] as const).filter(has));
  members = members.filter((each) => each.kind !== "literal" || !covered.has(typeof each.value));
  return members.length > 1 ? { kind: "union", members } : (members[0] ?? keyword("never"));
}

/** Flattens and drops repeats. No members gives `unknown`. */
export function intersectionOf(shapes: Shape[]): Shape {
  const flat = shapes.flatMap((each) => (each.kind === "intersection" ? each.members : [each]));
  const members = distinct(flat).filter((each) => !isKeyword(each, "unknown"));
  return members.length > 1 ? { kind: "intersection", members } : (members[0] ?? keyword("unknown"));
}

/** An optional field that also takes an explicit `undefined`, as `exactOptionalPropertyTypes` needs. */
export function optionalField(field: Field): Field {
  return { ...field, optional: true, shape: unionOf([field.shape, keyword("undefined")]) };
}

/** Lets an object take other keys. An index signature must cover the named fields too, so it is widened. */
export function withOtherKeys(object: ObjectShape, value: Shape): ObjectShape {
  const widened = unionOf([value, ...object.fields.map((field) => field.shape)]);
  return {
    ...object,
    indexes: [{ key: keyword("string"), value: isKeyword(value, "unknown") ? value : widened }],
  };
}

/** A copy with `change` applied to each direct part. References are not followed. */
export function mapParts(shape: Shape, change: (part: Shape) => Shape): Shape {
  const each = <Item extends Field | Element>(items: Item[]) =>
    items.map((item) => ({ ...item, shape: change(item.shape) }));
  const all = (parts: Shape[]) => parts.map((part) => change(part));
  switch (shape.kind) {
    case "template":
      return { ...shape, spans: all(shape.spans) };
    case "array":
      return { ...shape, element: change(shape.element) };
    case "tuple":
      return { ...shape, elements: each(shape.elements) };
    case "object": {
      const fields = each(shape.fields);
      const indexes = shape.indexes?.map((index) => ({
        ...index,
        key: change(index.key),
        value: change(index.value),
      }));
      return { ...shape, fields, ...(indexes && { indexes }) };
    }
    case "union":
      return unionOf(all(shape.members));
    case "intersection":
      return intersectionOf(all(shape.members));
    case "function":
      return { ...shape, parameters: each(shape.parameters), result: change(shape.result) };
    case "global":
    case "import":
      return { ...shape, args: all(shape.args) };
    default:
      return shape;
  }
}
