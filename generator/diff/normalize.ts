import type { Shape } from "../contracts/shape";
import { mapParts, unionOf } from "../contracts/shape-builders";
import { isKeyword, membersOf } from "../contracts/shape-queries";

export function withoutUndefined(shape: Shape): Shape {
  return unionOf(membersOf(shape).filter((member) => !isKeyword(member, "undefined")));
}

/** Drops what no value can show (`readonly`, comments, an optional field's `undefined`), and tags references. */
export function normalize(shape: Shape, side: string): Shape {
  const inner = mapParts(shape, (part) => normalize(part, side));
  switch (inner.kind) {
    case "reference":
      return { ...inner, id: `${side} ${inner.id}` };
    case "array":
      return { kind: "array", element: inner.element };
    case "tuple":
      return { kind: "tuple", elements: inner.elements };
    case "global":
      return { ...inner, name: inner.name.replace(/^Readonly/, "") };
    case "object": {
      const fields = inner.fields.map(({ name, shape, optional }) =>
        optional ? { name, shape: withoutUndefined(shape), optional } : { name, shape },
      );
      const indexes = inner.indexes?.map(({ key, value }) => ({ key, value }));
      return { kind: "object", fields, ...(indexes && { indexes }) };
    }
    default:
      return inner;
  }
}
