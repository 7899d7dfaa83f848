import type { TypeQueries } from "../../checker/type-queries";
import { ts } from "../../load/compiler";
import { isInPackage } from "../../support/paths";
import type { Argument } from "./argument";

const { TypeFlags: Flags } = ts;

/** What a value of a type may be. All that is found inside it is blamed on `node`. */
export function argumentByType(types: TypeQueries, declared: ts.Type, node: ts.Node): Argument[] {
  const type = types.checker.getBaseConstraintOfType(declared) ?? declared;
  const given = (type.isUnion() ? type.types : [type]).map((member) => argumentOfMember(types, member, node));
  // A type that is only `null` belongs to a placeholder, which unchecked code fills in later.
  return given.every(({ kind }) => kind === "null" || kind === "absent")
    ? [{ kind: "unknown", node }]
    : given;
}

function argumentOfMember(types: TypeQueries, type: ts.Type, node: ts.Node): Argument {
  const { checker } = types;
  const parts = type.isIntersection() ? type.types : [type];
  const has = (flags: ts.TypeFlags) => parts.some((part) => part.flags & flags);
  if (has(Flags.VoidLike)) return { kind: "absent", node };
  if (has(Flags.Null)) return { kind: "null", node };
  if (type.isStringLiteral()) return { kind: "string", value: type.value, node };
  if (type.isNumberLiteral()) return { kind: "number", value: type.value, node };
  if (has(Flags.BooleanLiteral))
    return { kind: "boolean", value: checker.typeToString(type) === "true", node };
  if (has(Flags.StringLike)) return { kind: "string", node };
  if (has(Flags.NumberLike)) return { kind: "number", node };
  if (has(Flags.BigIntLike)) return { kind: "bigint", node };
  if (!parts.every((part) => part.flags & Flags.Object)) return { kind: "unknown", node };
  if (checker.isArrayLikeType(type)) {
    const item = type.getNumberIndexType();
    return { kind: "array", node, items: () => (item ? [argumentByType(types, item, node)] : []) };
  }
  if (type.getCallSignatures().length > 0) return { kind: "function", node };
  const name = type.getSymbol()?.name;
  if (name === "Date") return { kind: "date", node };
  if (name !== "Promise" && parts.some((part) => isOpaque(checker, part))) return { kind: "unknown", node };
  const field = (key: string): Argument[] => {
    const member = types.memberType(type, key);
    if (member) return argumentByType(types, member, node);
    const isOpen = checker.getIndexInfosOfType(type).length > 0;
    return [isOpen ? { kind: "unknown", node } : { kind: "absent", node, isDoubtful: name !== "Promise" }];
  };
  return { kind: "object", node, keys: new Map(), field, ...(name === "Promise" && { label: "a promise" }) };
}

/** `{}`, a package's class, or something with `toJSON`: it may be, or may arrive as, a value of another kind. */
function isOpaque(checker: ts.TypeChecker, type: ts.Type): boolean {
  const symbol = type.getSymbol();
  const isNamed = symbol && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
  const isForeign = symbol?.declarations?.some((each) => isInPackage(each.getSourceFile().fileName));
  return (
    Boolean(isNamed && isForeign) ||
    type.getProperty("toJSON") !== undefined ||
    checker.isTypeAssignableTo(checker.getStringType(), type) ||
    checker.getIndexInfosOfType(type).some((index) => index.type.flags & Flags.Any)
  );
}
