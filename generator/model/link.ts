import { createHash } from "node:crypto";
import { compareText } from "../diagnostics";
import { type Model, mapContracts } from "./contracts";
import type { Declarations, Shape } from "./shape";
import { keyword, mapParts, walkShape } from "./shapes";

/** Equal for shapes that say the same thing, whatever their comments, field order or declaration ids. */
export function fingerprint(root: Shape, declarations: Declarations): string {
  const order = new Map<string, number>();
  const describe = (shape: Shape): string => {
    if (shape.kind === "reference") {
      if (!order.has(shape.id)) order.set(shape.id, order.size);
      return `#${order.get(shape.id)}`;
    }
    if (shape.kind === "union" || shape.kind === "intersection") {
      return `${shape.kind}(${shape.members.map(describe).sort()})`;
    }
    const bare = shape.kind === "object" ? { ...shape, fields: shape.fields.toSorted(byName) } : shape;
    const flat = mapParts(bare, (part) => ({ kind: "reference", id: hash(describe(part)) }));
    return JSON.stringify(flat, (key, value) =>
      key === "doc" || (value === false && key !== "value") ? undefined : value,
    );
  };
  const parts = [describe(root)];
  for (const id of order.keys()) parts.push(describe(declarations[id]?.shape ?? keyword("unknown")));
  return hash(parts.join("\n"));
}

const byName = (left: { name: string }, right: { name: string }) => compareText(left.name, right.name);
const hash = (text: string) => createHash("sha1").update(text).digest("base64");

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

export function shapesOf(model: Model): Shape[] {
  return [
    ...model.services.flatMap((service) =>
      service.actions.flatMap((action) => [action.params, action.result]),
    ),
    ...model.events.map((event) => event.payload),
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
  const namesakes = new Map<string | undefined, number>();
  for (const id of used) {
    const name = model.declarations[id]?.name;
    namesakes.set(name, (namesakes.get(name) ?? 0) + 1);
  }
  const firsts = new Map<string, string>();
  const replacements = new Map<string, string>();
  for (const id of used) {
    const name = model.declarations[id]?.name;
    if (namesakes.get(name) === 1) continue;
    const key = `${name} ${fingerprint({ kind: "reference", id }, model.declarations)}`;
    const first = firsts.get(key);
    if (first) replacements.set(id, first);
    else firsts.set(key, id);
  }
  if (replacements.size === 0) return model;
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
