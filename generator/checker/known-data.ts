import type { Member, Value } from "../evaluate/value";
import { member, newArray, newObject, primitive, unknown } from "../evaluate/value-builders";
import { ts } from "../load/compiler";
import { heldBy, keyText } from "../load/syntax";
import type { TypeQueries } from "./type-queries";

const deepest = 32;

/**
 * An expression as far as the compiler knows its value where constants are inferred. A string, a number or
 * a pattern whose type is no literal is `unknown`. Nothing where some part is not plain data.
 */
export function knownData(types: TypeQueries, node: ts.Expression): Value | undefined {
  const origin = { node, scope: undefined };
  if (ts.isStringLiteralLike(node)) return primitive(node.text, origin);
  if (ts.isNumericLiteral(node)) return primitive(Number(node.text), origin);
  if (ts.isArrayLiteralExpression(node)) {
    const items = node.elements.flatMap((item) => {
      if (!ts.isSpreadElement(item)) return [knownData(types, item)];
      const spread = knownData(types, item.expression);
      return spread?.kind === "array" ? spread.items : [undefined];
    });
    return listOf(node, items);
  }
  if (ts.isObjectLiteralExpression(node))
    return objectOf(
      node,
      node.properties.flatMap((property) => entriesOf(types, property)),
    );
  // To ask for a function's type is to fix its parameters, without the context that they have.
  return ts.isFunctionLike(node) ? undefined : dataOfType(types, types.typeAlone(node), node);
}

type Entry = [key: string | undefined, value: Value | undefined];

function entriesOf(types: TypeQueries, property: ts.ObjectLiteralElementLike): Entry[] {
  const held = heldBy(property);
  if (held) return [[keyText(property.name), knownData(types, held)]];
  const spread = ts.isSpreadAssignment(property) ? knownData(types, property.expression) : undefined;
  return spread?.kind === "object"
    ? [...spread.members].map(([key, { value }]) => [key, value])
    : [[undefined, undefined]];
}

/** The same for what is known by its type alone. */
export function dataOfType(types: TypeQueries, type: ts.Type, node: ts.Node, depth = 0): Value | undefined {
  const { checker } = types;
  const origin = { node, scope: undefined };
  if (type.isStringLiteral() || type.isNumberLiteral())
    return type.flags & ts.TypeFlags.EnumLiteral ? undefined : primitive(type.value, origin);
  if (type.flags & ts.TypeFlags.BooleanLiteral)
    return primitive(checker.typeToString(type) === "true", origin);
  if (type.flags & (ts.TypeFlags.String | ts.TypeFlags.Number) || type.symbol?.name === "RegExp")
    return unknown(origin);
  // One failure ends the search, or a type that holds itself twice would double it at each level.
  let hasFailed = false;
  const inner = (part: ts.Type) => {
    const value = hasFailed ? undefined : dataOfType(types, part, node, depth + 1);
    hasFailed = !value;
    return value;
  };
  if (depth > deepest || !(type.flags & ts.TypeFlags.Object)) return undefined;
  if (checker.isTupleType(type)) {
    const tuple = type as ts.TupleTypeReference;
    const isFixed = !(tuple.target.combinedFlags & ~ts.ElementFlags.Required);
    return isFixed ? listOf(node, checker.getTypeArguments(tuple).map(inner)) : undefined;
  }
  const signatures = type.getCallSignatures().length + type.getConstructSignatures().length;
  const hasOptional = type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Optional);
  if (signatures > 0 || hasOptional || checker.getIndexInfosOfType(type).length > 0) return undefined;
  return objectOf(
    node,
    type.getProperties().map((property) => [property.name, inner(checker.getTypeOfSymbol(property))]),
  );
}

function listOf(node: ts.Node, items: (Value | undefined)[]): Value | undefined {
  return items.every((item) => item !== undefined) ? newArray({ node, scope: undefined }, items) : undefined;
}

function objectOf(node: ts.Node, entries: Entry[]): Value | undefined {
  const members = entries.flatMap(([key, value]): [string, Member][] =>
    key !== undefined && value ? [[key, member(value)]] : [],
  );
  return members.length === entries.length ? newObject({ node, scope: undefined }, members) : undefined;
}
