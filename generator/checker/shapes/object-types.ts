import type { Element, Field, Shape } from "../../contracts/shape";
import {
  arrayOf,
  globalType,
  intersectionOf,
  keyword,
  optionalField,
  unionOf,
} from "../../contracts/shape-builders";
import { isKeyword, membersOf } from "../../contracts/shape-queries";
import { isLibFile, ts } from "../../load/compiler";
import { compareText } from "../../support/compare";
import { isInPackage, packageHolding } from "../../support/paths";
import { docOf } from "../docs";
import { type Checker, isReadonlyProperty } from "../internals";
import { builtinBaseOf, libraryHolderOf } from "./builtin-bases";
import { isClassInstance } from "./named-types";
import { isOverloaded, toJsonShape } from "./to-json";
import type { TypeWalk } from "./type-walk";

export const isSymbolKeyed = (property: ts.Symbol) => String(property.escapedName).startsWith("__@");

export function hasSymbolKeys(checker: Checker, type: ts.Type): boolean {
  return Boolean(type.flags & ts.TypeFlags.Object) && checker.getPropertiesOfType(type).some(isSymbolKeyed);
}

function isHidden(property: ts.Symbol): boolean {
  const { valueDeclaration } = property;
  const isPrivate =
    valueDeclaration &&
    ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  return Boolean(isPrivate) || isSymbolKeyed(property) || String(property.escapedName).startsWith("__#");
}

/** Such as an error's `message` or a map's `size`: not enumerable, so sent only if somebody assigned it. */
export function isInheritedFromBuiltin({ valueDeclaration }: ts.Symbol): boolean {
  const holder = valueDeclaration?.parent;
  return (
    holder !== undefined &&
    ts.isInterfaceDeclaration(holder) &&
    /^(?:Error|Map|Set)$/.test(holder.name.text) &&
    isLibFile(holder.getSourceFile().fileName)
  );
}

/** Also where a mapped type, an interface or an intersection has taken it over from its class. */
export function isClassGetter({ declarations = [] }: ts.Symbol): boolean {
  return declarations.some((node) => ts.isGetAccessor(node) && !ts.isObjectLiteralExpression(node.parent));
}

/** Methods and getters do not cross to another node, and those of a package's types lead on without end. */
function isBehaviour(checker: Checker, owner: ts.Type, property: ts.Symbol): boolean {
  if (property.name === "toJSON") return false;
  const isOfClass = isClassInstance(owner);
  if (isOfClass && property.flags & ts.SymbolFlags.Accessor) return true;
  if (!isOfClass && !isInPackage(property.valueDeclaration?.getSourceFile().fileName ?? "")) return false;
  if (property.flags & ts.SymbolFlags.Method) return true;
  // An ORM's query builder declares its methods as fields.
  const type = checker.getNonNullableType(checker.getTypeOfSymbol(property));
  return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
}

function packageOf({ valueDeclaration }: ts.Symbol): string | undefined {
  return packageHolding(valueDeclaration?.getSourceFile().fileName ?? "");
}

export function objectShape(typeWalk: TypeWalk, type: ts.Type): Shape {
  const { checker, isStandalone } = typeWalk.shapeReader;
  if (type.getConstructSignatures().length > 0) return globalType("Function");
  const base = builtinBaseOf(typeWalk, type);
  // Of a subclass of Array, only the items are sent.
  if (base?.kind === "array" && isStandalone) return base;
  const isOfBase = (property: ts.Symbol) =>
    base !== undefined && (libraryHolderOf(property) !== undefined || isBehaviour(checker, type, property));
  // What an ORM keeps in a document is not sent either, and leads on to its whole connection.
  const toJson = isStandalone ? type.getProperty("toJSON") : undefined;
  const orm = toJson && isOverloaded(checker.getTypeOfSymbol(toJson)) ? packageOf(toJson) : undefined;
  const isMachinery = (property: ts.Symbol) =>
    orm !== undefined && property !== toJson && packageOf(property) === orm;
  const fields = checker
    .getPropertiesOfType(type)
    .filter(
      (property) =>
        !isMachinery(property) &&
        !isHidden(property) &&
        !isOfBase(property) &&
        !(isStandalone && isBehaviour(checker, type, property)),
    )
    .map((property) => ({ property, ...rankOf(typeWalk, property) }))
    .sort(
      (left, right) =>
        compareText(left.file, right.file) ||
        left.position - right.position ||
        compareText(left.property.name, right.property.name),
    )
    .map(({ property, declaration }) => {
      const field = fieldOf(typeWalk, type, property, declaration);
      if (!isInheritedFromBuiltin(property) && !isClassGetter(property)) return field;
      return isStandalone ? optionalField(field) : { ...field, isUnsent: true };
    });
  if (base) return fields.length > 0 ? intersectionOf([base, { kind: "object", fields }]) : base;
  const covers = (value: ts.Type, name: string) => {
    const property = checker.getPropertyOfType(type, name);
    return !property || checker.isTypeAssignableTo(checker.getTypeOfSymbol(property), value);
  };
  const indexes = checker.getIndexInfosOfType(type).map((index) => ({
    key: typeWalk.visit(index.keyType),
    // Zod's `catchall` makes a type that nobody could write: a field that its index signature does not cover.
    value: unionOf([
      typeWalk.visit(index.type),
      ...fields
        .filter(({ name }) => index.keyType.flags & ts.TypeFlags.String && !covers(index.type, name))
        .map(({ shape }) => shape),
    ]),
    ...(index.isReadonly && { readonly: true }),
  }));
  const object: Shape = { kind: "object", fields, ...(indexes.length > 0 && { indexes }) };
  const calls = type.getCallSignatures().map((signature) => functionShape(typeWalk, signature));
  return calls.length === 0 ? object : intersectionOf(fields.length > 0 ? [...calls, object] : calls);
}

/**
 * Fields go in source order. The checker's own order, and the declaration that it lends to a filled-in
 * `key?: undefined`, depend on what it happened to check first.
 */
function rankOf({ shapeReader }: TypeWalk, property: ts.Symbol) {
  const isFiller =
    property.flags & ts.SymbolFlags.Optional &&
    shapeReader.checker.getTypeOfSymbol(property).flags & ts.TypeFlags.Undefined;
  const declaration = isFiller ? undefined : property.declarations?.[0];
  if (!declaration) return { declaration, file: "\uffff", position: 0 };
  const { fileName } = declaration.getSourceFile();
  return { declaration, file: shapeReader.rankOfFile(fileName), position: declaration.pos };
}

function fieldOf(
  typeWalk: TypeWalk,
  owner: ts.Type,
  property: ts.Symbol,
  declaration: ts.Declaration | undefined,
): Field {
  const { checker, project } = typeWalk.shapeReader;
  const isOptional = Boolean(property.flags & ts.SymbolFlags.Optional);
  const type = checker.getTypeOfSymbol(property);
  typeWalk.path.push(property.name);
  let shape = (property.name === "toJSON" && toJsonShape(typeWalk, owner, type)) || typeWalk.visit(type);
  typeWalk.path.pop();
  if (
    isOptional &&
    project.options.exactOptionalPropertyTypes &&
    type.isUnion() &&
    !type.types.includes(checker.getUndefinedType())
  ) {
    shape = unionOf(membersOf(shape).filter((member) => !isKeyword(member, "undefined")));
  }
  if (declaration && isPlaceholder(typeWalk, declaration, shape))
    shape = shape.kind === "array" ? arrayOf(keyword("any")) : keyword("any");
  const doc = declaration && docOf([declaration]);
  return {
    name: property.name,
    shape,
    ...(isOptional && { optional: true }),
    ...(isReadonlyProperty(property) && { readonly: true }),
    ...(doc && { doc }),
  };
}

/**
 * In `const report = { rows: [], owner: null }`, code that is not checked for nulls means "to be filled in".
 * Its own compiler says `any` there; ours, with `strictNullChecks` on, would say `never[]` and `null`.
 */
function isPlaceholder({ shapeReader }: TypeWalk, declaration: ts.Declaration, shape: Shape): boolean {
  const isEmpty =
    shape.kind === "array" ? isKeyword(shape.element, "never") : isKeyword(shape, "null", "undefined");
  if (!isEmpty || !ts.isPropertyAssignment(declaration)) return false;
  if (shapeReader.project.strictness.strictNullChecks && !(declaration.flags & ts.NodeFlags.JavaScriptFile))
    return false;
  const holder = ts.findAncestor(
    declaration,
    (node) =>
      !ts.isPropertyAssignment(node) &&
      !ts.isObjectLiteralExpression(node) &&
      !ts.isParenthesizedExpression(node),
  );
  return !holder || !(ts.isReturnStatement(holder) || ts.isArrowFunction(holder));
}

function functionShape(typeWalk: TypeWalk, signature: ts.Signature): Shape {
  const { checker } = typeWalk.shapeReader;
  const anything: Element = { shape: keyword("any"), rest: true };
  if (signature.typeParameters)
    return { kind: "function", parameters: [anything], result: keyword("unknown") };
  const parameters = signature.parameters.map((parameter): Element => {
    const node = parameter.valueDeclaration;
    const shape = typeWalk.visit(checker.getTypeOfSymbol(parameter));
    if (!node || !ts.isParameter(node)) return { shape };
    if (node.dotDotDotToken) return shape.kind === "array" ? { shape: shape.element, rest: true } : anything;
    return { shape, ...(checker.isOptionalParameter(node) && { optional: true }) };
  });
  return { kind: "function", parameters, result: typeWalk.visit(signature.getReturnType()) };
}
