import type { Shape } from "../contracts/shape";
import { keyword, mapParts } from "../contracts/shape-builders";
import { countReferences } from "../contracts/shape-queries";
import { bindLooseFile, ts } from "../load/compiler";
import { printShape } from "../print/type-text";
import { type Checker, withTypeArguments } from "./internals";
import { plainType } from "./plain-types";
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

const templates = new WeakMap<TypeQueries, Map<string, (args: ts.Type[]) => ts.Type>>();

/**
 * The type that `text` spells, with `args` for its `$0` and `$1`. Each text is parsed once. It may name our
 * `Context`, as the contracts file sees it.
 */
export function typeFromTemplate(types: TypeQueries, text: string, ...args: ts.Type[]): ts.Type {
  const known = templates.get(types) ?? new Map<string, (args: ts.Type[]) => ts.Type>();
  const template = known.get(text) ?? readTemplate(types, text);
  templates.set(types, known.set(text, template));
  return template(args);
}

function readTemplate(types: TypeQueries, text: string): (args: ts.Type[]) => ts.Type {
  const checker = types.checker as Checker;
  const importer = types.program.getSourceFile(types.project.outFile);
  if (!importer) return () => checker.getAnyType();
  const file = types.parseAs(
    importer,
    `import type { Context } from "moleculer-contracts"; type Wanted<$0, $1> = (${text})[];`,
  );
  const { type, typeParameters = [] } = file.statements[1] as ts.TypeAliasDeclaration;
  const generic = checker.getTypeFromTypeNode((type as ts.ArrayTypeNode).elementType);
  const parameters = typeParameters.map((node) => checker.getTypeAtLocation(node));
  return (args) => withTypeArguments(checker, generic, parameters.slice(0, args.length), args);
}

/** `Date` is the one name that plain data often holds. */
export function simpleGlobal(types: TypeQueries, shape: Shape): ts.Type | undefined {
  return shape.kind === "global" && shape.name === "Date" ? typeFromTemplate(types, "Date") : undefined;
}

/** The way back from a shape to the checker's type, for shapes that did not come from the checker. */
export function typeFromShape(types: TypeQueries, root: Shape): ts.Type {
  const { shapeReader, checker } = types;
  const plain = plainType(types, root, { typeOf: (part) => simpleGlobal(types, part) });
  if (plain) return plain;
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
