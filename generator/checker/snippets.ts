import type { Shape } from "../contracts/shape";
import { keyword, mapParts } from "../contracts/shape-builders";
import { countReferences } from "../contracts/shape-queries";
import { ts } from "../load/compiler";
import { printShape } from "../print/type-text";
import { bindLooseFile } from "./internals";
import { snippetFile } from "./shapes/shape-reader";
import { Slots } from "./slots";
import type { TypeQueries } from "./type-queries";

/** The checker's type for a piece of type syntax. `aliases` are declared beside it, each as `name = text`. */
function check(types: TypeQueries, text: string, slots: Slots, aliases: string[] = []) {
  // Inside an array, so that the type does not take the alias as its name.
  const source = [`Wanted = (${text})[]`, ...aliases].map((alias) => `export type ${alias};`).join("\n");
  const file = ts.createSourceFile(snippetFile, source, ts.ScriptTarget.ESNext, true);
  bindLooseFile(file, types.project.options);
  slots.fill(file, types.grafts);
  const [wanted, ...declared] = file.statements as unknown as [
    ts.TypeAliasDeclaration,
    ...ts.TypeAliasDeclaration[],
  ];
  return {
    type: types.checker.getTypeFromTypeNode((wanted.type as ts.ArrayTypeNode).elementType),
    declared,
  };
}

export function typeFromText(
  types: TypeQueries,
  write: (slots: Slots) => string,
  slots = new Slots(),
): ts.Type {
  return check(types, write(slots), slots).type;
}

/** The way back from a shape to the checker's type, for shapes that did not come from the checker. */
export function typeFromShape(types: TypeQueries, root: Shape): ts.Type {
  const { shapeReader, checker } = types;
  const slots = new Slots();
  const ids = [...countReferences([root], shapeReader.declarations).keys()];
  const withSlots = (shape: Shape): Shape =>
    shape.kind === "import"
      ? slots.shape(() => shapeReader.importedType(shape) ?? checker.getUnknownType())
      : mapParts(shape, withSlots);
  const names = new Map(ids.map((id, index) => [id, `Declared${index}`]));
  const print = (shape: Shape) =>
    printShape(withSlots(shape), {
      reference: (id) => names.get(id) ?? "unknown",
      imported: () => "unknown",
    });
  const aliases = ids.map(
    (id) => `${names.get(id)} = ${print(shapeReader.declarations[id]?.shape ?? keyword("unknown"))}`,
  );
  const { type, declared } = check(types, print(root), slots, aliases);
  for (const [index, node] of declared.entries()) shapeReader.adopt(node, ids[index] ?? "");
  return type;
}
