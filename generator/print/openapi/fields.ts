import type { Declarations, Field, Shape } from "../../contracts/shape";
import { mapParts, unionOf } from "../../contracts/shape-builders";
import { isKeyword, membersOf, partsOf, resolveShape, variantsOf } from "../../contracts/shape-queries";

/** Every key that params may have. One that some alternative lacks is optional. */
export function fieldsIn(shape: Shape, declarations: Declarations): Field[] {
  const lists = variantsOf(shape, declarations)
    .filter((each) => !isKeyword(each, "null", "never"))
    .map((each) =>
      each.kind === "object"
        ? each.fields
        : each.kind === "intersection"
          ? each.members.flatMap((member) => fieldsIn(member, declarations))
          : [],
    );
  const byName = new Map<string, Field[]>();
  for (const field of lists.flat()) byName.set(field.name, [...(byName.get(field.name) ?? []), field]);
  return [...byName].map(([name, all]) => ({
    ...(all[0] as Field),
    shape: unionOf(all.map((each) => each.shape)),
    optional: !lists.every((list) => list.some((each) => each.name === name && !each.optional)),
  }));
}

export function withoutFields(shape: Shape, names: string[], declarations: Declarations): Shape {
  if (!fieldsIn(shape, declarations).some(({ name }) => names.includes(name))) return shape;
  const resolved = resolveShape(shape, declarations);
  return resolved.kind === "object"
    ? { ...resolved, fields: resolved.fields.filter(({ name }) => !names.includes(name)) }
    : mapParts(resolved, (part) => withoutFields(part, names, declarations));
}

export const withoutNull = (shape: Shape) =>
  unionOf(membersOf(shape).filter((each) => !isKeyword(each, "null")));

export function takesText(shape: Shape, declarations: Declarations): boolean {
  return variantsOf(shape, declarations).some(
    (each) =>
      isKeyword(each, "string", "any", "unknown") ||
      each.kind === "template" ||
      (each.kind === "literal" && typeof each.value === "string") ||
      (each.kind === "intersection" && each.members.some((member) => takesText(member, declarations))),
  );
}

/** Whether some query string gives a value that fits. All that it holds is text, in lists and objects too. */
export function fitsQuery(
  shape: Shape,
  declarations: Declarations,
  lenientKeys: Set<string>,
  depth = 0,
): boolean {
  const fits = (part: Shape) => depth > 5 || fitsQuery(part, declarations, lenientKeys, depth + 1);
  return (
    takesText(shape, declarations) ||
    variantsOf(shape, declarations).some((each) =>
      each.kind === "object"
        ? each.fields.every((field) => field.optional || lenientKeys.has(field.name) || fits(field.shape))
        : ["array", "tuple", "intersection"].includes(each.kind)
          ? partsOf(each).every(fits)
          : isKeyword(each, "object"),
    )
  );
}
