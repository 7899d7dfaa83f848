import { isUntyped } from "../../checker/says-something";
import { typeFromShape, typeFromTemplate, typeFromText } from "../../checker/snippets";
import type { TypeQueries } from "../../checker/type-queries";
import type { Choices } from "../../contracts/model";
import { type Populate, withPopulated } from "../../contracts/population";
import type { Shape } from "../../contracts/shape";
import { ts } from "../../load/compiler";
import { heldBy, keyText } from "../../load/syntax";
import { quote } from "../../print/text";

/** An argument of a call: as it is written, left out, or `hidden` behind a spread. */
export type Written = ts.Expression | "hidden" | undefined;

/** What one call gives, by the rules that types/internal/chosen-result.ts has for the user's compiler. */
export function chosenResult(
  types: TypeQueries,
  { overloads = [], population }: Choices,
  general: Shape,
  params: Written,
  options?: Written,
): Shape {
  const [given, givenOptions] = [typeOfArgument(types, params), typeOfArgument(types, options)];
  if (!given) return general;
  // The shared key keeps `{ limit: 1 }` from being refused by `{ mapping?: false }` for having none in common.
  const tagged = (type: ts.Type) => typeFromTemplate(types, '$0 & { "~params": true }', type);
  const fits = (type: ts.Type | undefined, wanted: Shape) =>
    type !== undefined &&
    types.checker.isTypeAssignableTo(tagged(type), tagged(typeFromShape(types, wanted)));
  const result =
    overloads.find((each) => fits(given, each.params) && (!each.options || fits(givenOptions, each.options)))
      ?.result ?? general;
  return population
    ? withPopulated(result, population, populateIn(types, given), types.declarations)
    : result;
}

/** With its literals as they are written, where the checker would widen them. Nothing where it may be anything. */
function typeOfArgument(types: TypeQueries, argument: Written): ts.Type | undefined {
  if (argument === "hidden") return undefined;
  const alone = (node: ts.Expression) => {
    // Asked about a graft, the checker would look at the call that it stands for.
    if (node.kind === ts.SyntaxKind.SyntheticExpression) return (node as ts.SyntheticExpression).type;
    return types.typeAlone(node);
  };
  const type = typeFromText(types, (slots) => {
    const write = (expression: ts.Expression): string => {
      const node = ts.getOriginalNode(expression) as ts.Expression;
      if (ts.isArrayLiteralExpression(node) && !node.elements.some(ts.isSpreadElement))
        return `[${node.elements.map(write)}]`;
      if (!ts.isObjectLiteralExpression(node)) return slots.text(() => alone(expression));
      const keyOf = ({ name }: ts.ObjectLiteralElement) => keyText(name);
      // What follows the last spread or computed key stands, whatever comes before it.
      const start = node.properties.findLastIndex((each) => keyOf(each) === undefined) + 1;
      const stated = node.properties.slice(start).flatMap((each) => {
        const value = heldBy(each);
        return { key: quote(keyOf(each) ?? ""), text: value ? write(value) : "Function" };
      });
      const object = `{ ${stated.map(({ key, text }) => `${key}: ${text}`)} }`;
      if (start === 0) return object;
      const whole = alone(node);
      return isUntyped(types.checker, whole)
        ? "any"
        : `Omit<${slots.text(() => whole)}, ${stated.map(({ key }) => key).join(" | ") || "never"}> & ${object}`;
    };
    return argument ? write(argument) : "{}";
  });
  if (type.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)) return typeOfArgument(types, undefined);
  return isUntyped(types.checker, type) ? undefined : type;
}

function populateIn(types: TypeQueries, params: ts.Type): Populate {
  const { checker } = types;
  const type = types.memberType(params, "populate");
  if (!type) return params.isUnion() || params.getStringIndexType() ? "unknown" : "absent";
  const items = checker.isTupleType(type) ? checker.getTypeArguments(type as ts.TypeReference) : [type];
  return items.every((item) => item.isStringLiteral()) ? items.map(({ value }) => value) : "unknown";
}
