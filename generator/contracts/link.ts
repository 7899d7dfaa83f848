import { firstEquals } from "./fingerprint";
import { type Model, mapContracts, messagesOf, shapesOfAction } from "./model";
import type { Declarations, Shape } from "./shape";
import { keyword, mapParts } from "./shape-builders";
import { countReferences } from "./shape-queries";

export function shapesOf(model: Model): Shape[] {
  return [
    ...model.services.flatMap((service) => service.actions.flatMap(shapesOfAction)),
    ...messagesOf(model).map((event) => event.payload),
  ];
}

/** Writing a long chain of single-use types into one another would bury the reader, and the stack. */
const deepestInlining = 12;

/**
 * Settles the declarations: unused ones go, equal ones of one name become one, one that is used once is
 * written where it is used, and the rest get ids that depend only on their names and first use.
 */
export function link(model: Model): Model {
  const merged = mergeEqualDeclarations(model);
  const counts = countReferences(shapesOf(merged), merged.declarations);
  const ids = new Map<string, string>();
  const uses = new Map<string, number>();
  const rewrite = (shape: Shape, depth: number): Shape => {
    if (shape.kind !== "reference") return mapParts(shape, (part) => rewrite(part, depth));
    const declaration = merged.declarations[shape.id];
    if (!declaration) return keyword("unknown");
    if (counts.get(shape.id) === 1 && depth < deepestInlining) return rewrite(declaration.shape, depth + 1);
    let id = ids.get(shape.id);
    if (!id) {
      const rank = (uses.get(declaration.name) ?? 0) + 1;
      uses.set(declaration.name, rank);
      id = `${declaration.name}#${rank}`;
      ids.set(shape.id, id);
    }
    return { kind: "reference", id };
  };
  const linked = mapContracts(merged, (shape) => rewrite(shape, 0));
  const declarations: Declarations = {};
  for (const [old, id] of ids) {
    const declaration = merged.declarations[old];
    if (declaration) declarations[id] = { ...declaration, shape: rewrite(declaration.shape, 0) };
  }
  return { ...linked, declarations };
}

function mergeEqualDeclarations(model: Model): Model {
  const used = [...countReferences(shapesOf(model), model.declarations).keys()];
  const replacements = firstEquals(used, model.declarations);
  if (used.every((id) => replacements.get(id) === id)) return model;
  const rewrite = (shape: Shape): Shape =>
    shape.kind === "reference"
      ? { ...shape, id: replacements.get(shape.id) ?? shape.id }
      : mapParts(shape, rewrite);
  const declarations: Declarations = {};
  for (const id of used) {
    const declaration = model.declarations[id];
    if (declaration) declarations[id] = { ...declaration, shape: rewrite(declaration.shape) };
  }
  return { ...mapContracts(model, rewrite), declarations };
}
