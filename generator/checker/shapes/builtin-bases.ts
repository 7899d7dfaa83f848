import type { Shape } from "../../contracts/shape";
import { arrayOf, globalType } from "../../contracts/shape-builders";
import { isLibFile, type ts } from "../../load/compiler";
import type { TypeWalk } from "./type-walk";

/** For each built-in, a member that it alone declares, and the parameters of its `forEach` that are its type arguments. */
const builtins: [name: string, member: string, typeArguments: number[]][] = [
  ["Map", "get", [1, 0]],
  ["ReadonlyMap", "get", [1, 0]],
  ["Set", "has", [0]],
  ["ReadonlySet", "has", [0]],
  ["Date", "getTime", []],
  ["RegExp", "exec", []],
  ["Uint8Array", "BYTES_PER_ELEMENT", []],
];

/** The name of the standard library's interface that declares a member. */
export function libraryHolderOf(property: ts.Symbol | undefined): string | undefined {
  const declaration = property?.declarations?.[0];
  return declaration && isLibFile(declaration.getSourceFile().fileName)
    ? (declaration.parent as ts.InterfaceDeclaration).name?.text
    : undefined;
}

/**
 * The list, map or other built-in that a type extends. Written out member by member it would be no list any
 * more, and would name types that older compilers lack.
 */
export function builtinBaseOf(typeWalk: TypeWalk, type: ts.Type): Shape | undefined {
  const { checker } = typeWalk.shapeReader;
  const items =
    type.getProperty("length") && checker.isArrayLikeType(type) ? type.getNumberIndexType() : undefined;
  if (items)
    return { ...arrayOf(typeWalk.visit(items)), ...(!type.getProperty("push") && { readonly: true }) };
  const inherits = (name: string) =>
    type.getProperties().some((property) => libraryHolderOf(property) === name);
  const found = builtins.find(([name, member]) => type.getProperty(member) && inherits(name));
  if (!found) return undefined;
  const parameterOf = (owner: ts.Type | undefined, index: number) => {
    const parameter = owner?.getCallSignatures()[0]?.parameters[index];
    return parameter && checker.getTypeOfSymbol(parameter);
  };
  const forEach = type.getProperty("forEach");
  const callback = parameterOf(forEach && checker.getTypeOfSymbol(forEach), 0);
  const [name, , positions] = found;
  return globalType(
    name,
    ...positions.map((index) => typeWalk.visit(parameterOf(callback, index) ?? checker.getUnknownType())),
  );
}
