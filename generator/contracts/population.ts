import type { Declarations, Shape } from "./shape";
import { keyword, mapParts } from "./shape-builders";
import { resolveShape } from "./shape-queries";

/** What a call says under `populate`. */
export type Populate = string[] | "absent" | "unknown";

/** The members of `Choices.population`. */
export function formsIn(population: Shape, declarations: Declarations) {
  const fieldsIn = (shape: Shape | undefined) => {
    const resolved = shape && resolveShape(shape, declarations);
    return resolved?.kind === "object" ? resolved.fields : [];
  };
  const form = (key: string) =>
    fieldsIn(population).find(({ name }) => name === key)?.shape ?? keyword("unknown");
  return {
    entity: form("entity"),
    usual: form("usual"),
    stored: form("stored"),
    populated: fieldsIn(form("populated")),
  };
}

/** A result with its entity as one call's `populate` makes it. */
export function withPopulated(
  result: Shape,
  population: Shape,
  populate: Populate,
  declarations: Declarations,
): Shape {
  const { entity, usual, stored, populated } = formsIn(population, declarations);
  const named = (names: string[]) => {
    const base = resolveShape(stored, declarations);
    const chosen = populated.filter(({ name }) => names.includes(name));
    if (names.length === 0) return stored;
    if (base.kind !== "object" || !names.every((name) => chosen.some((field) => field.name === name)))
      return entity;
    const fields = new Map(base.fields.map((field) => [field.name, field]));
    for (const { name, shape } of chosen)
      fields.set(name, { ...(fields.get(name) ?? { name, optional: true }), shape });
    return { ...base, fields: [...fields.values()] };
  };
  const replacement = populate === "absent" ? usual : populate === "unknown" ? entity : named(populate);
  const replace = (shape: Shape): Shape =>
    shape.kind === "reference" && entity.kind === "reference" && shape.id === entity.id
      ? replacement
      : mapParts(shape, replace);
  return replace(result);
}
