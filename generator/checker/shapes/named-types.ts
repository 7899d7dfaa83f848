import type { ImportShape, Shape } from "../../contracts/shape";
import { globalType, keyword, literal, unionOf } from "../../contracts/shape-builders";
import { ts } from "../../load/compiler";
import { isIdentifier } from "../../print/text";
import { isInPackage } from "../../support/paths";
import { hasSymbolKeys, isSymbolKeyed } from "./object-types";
import { portableGlobal } from "./portable-globals";
import { nameOf, type ShapeReader } from "./shape-reader";
import type { TypeWalk } from "./type-walk";

function isPackageSymbol(symbol: ts.Symbol): boolean {
  return symbol.declarations?.some((node) => isInPackage(node.getSourceFile().fileName)) ?? false;
}

/** The class or interface that an object type is, or is an instance of. */
function declaredSymbolOf(type: ts.Type): ts.Symbol | undefined {
  if (!(type.flags & ts.TypeFlags.Object)) return undefined;
  const { objectFlags, symbol } = type as ts.ObjectType;
  return objectFlags & (ts.ObjectFlags.ClassOrInterface | ts.ObjectFlags.Reference) ? symbol : undefined;
}

export function isClassInstance(type: ts.Type): boolean {
  return Boolean((declaredSymbolOf(type)?.flags ?? 0) & ts.SymbolFlags.Class);
}

export function isStreamType(type: ts.Type): boolean {
  return ["pipe", "read", "on"].every((name) => type.getProperty(name));
}

/** Whether a type is a bag of fields that will be spelled out, so that it can be merged with another. */
export function isWrittenOut({ checker }: ShapeReader, type: ts.Type): boolean {
  const symbol = declaredSymbolOf(type);
  if (!(type.flags & ts.TypeFlags.Object) || checker.isTupleType(type) || hasSymbolKeys(checker, type))
    return false;
  return (
    type.getCallSignatures().length === 0 && !isClassInstance(type) && !(symbol && isPackageSymbol(symbol))
  );
}

/** A reference to a type by its name: a global, an import or a declaration. Nothing where it has no usable name. */
export function byName(typeWalk: TypeWalk, type: ts.Type): Shape | undefined {
  const { shapeReader } = typeWalk;
  const { checker, importer } = shapeReader;
  const visitAll = (types: readonly ts.Type[]): Shape[] =>
    types.map(
      (each) =>
        (each.flags & ts.TypeFlags.UniqueESSymbol && imported(each.symbol, "symbol", [])) ||
        typeWalk.visit(each),
    );
  const imported = (
    symbol: ts.Symbol,
    of: ImportShape["of"],
    args: readonly ts.Type[],
  ): Shape | undefined => {
    const address = importer.addressOf(symbol);
    return (
      address &&
      shapeReader.noteImport(
        { kind: "import", ...address, name: nameOf(symbol), of, args: visitAll(args) },
        of === "symbol" ? checker.getTypeOfSymbol(symbol) : type,
      )
    );
  };

  // What a project's own declaration file makes global needs no import.
  const ambient = (symbol: ts.Symbol, args: readonly ts.Type[]) => {
    const name = importer.globalName(symbol, true);
    return name === undefined ? undefined : shapeReader.noteImport(globalType(name, ...visitAll(args)), type);
  };

  const isList = checker.isArrayType(type) || checker.isTupleType(type);
  const symbol = isList ? undefined : declaredSymbolOf(type);
  const args = symbol ? ownTypeArguments(shapeReader, type) : [];
  if (symbol) {
    const global = importer.globalName(symbol);
    if (global) return shapeReader.noteImport(portableGlobal(global, args, visitAll), type);
    const isClass = isClassInstance(type);
    const shape =
      isClass || isPackageSymbol(symbol) || hasOwnSymbolKeys(checker, type)
        ? (imported(symbol, isClass ? "class" : "type", args) ?? ambient(symbol, args))
        : undefined;
    if (shape) return shape;
    if (shapeReader.isStandalone && isStreamType(type)) return globalType("NodeJS.ReadableStream");
    if (!(type as ts.TypeReference).target?.typeParameters?.length) return shapeReader.declare(type, symbol);
  }

  const { aliasSymbol, aliasTypeArguments = [] } = type;
  if (!aliasSymbol) return undefined;
  // A package's generic aliases (`Omit`, `z.infer`) compute a type and are better seen through. A brand cannot be.
  const parts = type.isIntersection() ? type.types : [type];
  const isBrand = parts.some((part) => !declaredSymbolOf(part) && hasSymbolKeys(checker, part));
  const isPlainName = aliasTypeArguments.length === 0;
  const isOwnBrand = isBrand && (!type.isIntersection() || !isPackageSymbol(aliasSymbol));
  const aliases = isOwnBrand ? aliasesBehind(checker, aliasSymbol) : [];
  const shape =
    isOwnBrand || (isPlainName && isPackageSymbol(aliasSymbol))
      ? [{ symbol: aliasSymbol, args: aliasTypeArguments }, ...aliases].reduce<Shape | undefined>(
          (found, each) =>
            found ?? imported(each.symbol, "type", each.args) ?? ambient(each.symbol, each.args),
          undefined,
        )
      : undefined;
  // An alias inside a function may close over that function's type parameters, and so name many types.
  const isTopLevel = !ts.findAncestor(aliasSymbol.declarations?.[0], ts.isFunctionLike);
  return shape ?? (isPlainName && isTopLevel ? shapeReader.declare(type, aliasSymbol) : undefined);
}

/** An interface that brands a value by a symbol of the project's. Written out, it would lose that key. */
function hasOwnSymbolKeys(checker: ts.TypeChecker, type: ts.Type): boolean {
  return checker
    .getPropertiesOfType(type)
    .some(
      (property) =>
        isSymbolKeyed(property) &&
        !property.valueDeclaration?.getText().startsWith("[Symbol.") &&
        !isPackageSymbol(property),
    );
}

/** What an alias without parameters merely renames, nearest first: `type OrderId = Branded<string, "order">`. */
function aliasesBehind(checker: ts.TypeChecker, alias: ts.Symbol): { symbol: ts.Symbol; args: ts.Type[] }[] {
  const node = alias.declarations?.find(ts.isTypeAliasDeclaration);
  if (!node || node.typeParameters || !ts.isTypeReferenceNode(node.type)) return [];
  const named = checker.getSymbolAtLocation(node.type.typeName);
  const symbol = named && named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
  const args = (node.type.typeArguments ?? []).map((each) => checker.getTypeFromTypeNode(each));
  return symbol && !isPackageSymbol(symbol) ? [{ symbol, args }, ...aliasesBehind(checker, symbol)] : [];
}

/** Without those of enclosing functions, and without `this`. */
function ownTypeArguments({ checker }: ShapeReader, type: ts.Type): readonly ts.Type[] {
  const { target } = type as ts.TypeReference;
  if (!target?.typeParameters) return [];
  return checker
    .getTypeArguments(type as ts.TypeReference)
    .slice(target.outerTypeParameters?.length ?? 0, target.typeParameters.length);
}

/** Picks the enum members out of a union. An enum that is there whole goes by its own name. */
export function enumShapes(
  { shapeReader }: TypeWalk,
  types: readonly ts.Type[],
): { enums: Shape[]; others: ts.Type[] } {
  const { checker, importer } = shapeReader;
  const groups = new Map<ts.Type, ts.Type[]>();
  for (const member of types.filter((type) => type.flags & ts.TypeFlags.EnumLike)) {
    const whole = checker.getBaseTypeOfLiteralType(member);
    groups.set(whole, [...(groups.get(whole) ?? []), member]);
  }
  const literalOf = (member: ts.Type) =>
    member.isStringLiteral() || member.isNumberLiteral() ? literal(member.value) : keyword("number");
  const enums = [...groups].flatMap(([whole, members]) => {
    const [declaration] = whole.symbol.declarations ?? [];
    // The type of an enum with one member is that member's.
    const symbol =
      (declaration && ts.isEnumMember(declaration) && checker.getSymbolAtLocation(declaration.parent.name)) ||
      whole.symbol;
    const address = importer.addressOf(symbol);
    const global = address ? undefined : importer.globalName(symbol, true);
    if (global && (!whole.isUnion() || members.length === whole.types.length))
      return [shapeReader.noteImport(globalType(global), whole)];
    if (!address) return members.map(literalOf);
    const base = {
      kind: "import",
      ...address,
      name: nameOf(symbol),
      of: "enum",
      args: [] as Shape[],
    } as const;
    const isWhole =
      !whole.isUnion() ||
      members.length === whole.types.length ||
      !members.every((member) => isIdentifier(member.symbol.name));
    if (isWhole) return [shapeReader.noteImport({ ...base, values: unionOf(members.map(literalOf)) }, whole)];
    return members.map((member) =>
      shapeReader.noteImport(
        { ...base, path: [...address.path, member.symbol.name], values: literalOf(member) },
        member,
      ),
    );
  });
  return { enums, others: types.filter((type) => !(type.flags & ts.TypeFlags.EnumLike)) };
}

/** A name for an anonymous type that must be declared: its generic's, or that of the schema it was inferred from. */
export function nameHint(type: ts.Type): string {
  const named = [type.aliasSymbol, declaredSymbolOf(type)].find(
    (symbol) => symbol && !isPackageSymbol(symbol),
  );
  if (named) return nameOf(named);
  const fields = type.getProperties().flatMap((property) => property.declarations ?? []);
  const holders = fields
    .map((field) => ts.findAncestor(field, ts.isVariableDeclaration)?.name)
    .filter((name) => name && ts.isIdentifier(name));
  const name =
    holders.map((holder) => (holder as ts.Identifier).text.replace(/(?<=.)Schema$/, "")).sort()[0] ??
    "Shared";
  return name.charAt(0).toUpperCase() + name.slice(1);
}
