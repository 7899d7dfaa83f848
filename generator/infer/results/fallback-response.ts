import type { TypeQueries } from "../../checker/type-queries";
import { ts } from "../../load/compiler";
import { propertyIn, unwrap } from "../../load/syntax";
import { variableAt } from "../../load/variables";

/** Adds what a call gives in place of an error. Options that merely may hold one, as any `CallingOptions`, add nothing. */
export function withFallback(
  types: TypeQueries,
  result: ts.Type | undefined,
  given: ts.Expression | undefined,
): ts.Type | undefined {
  if (!result || !given || ts.isSpreadElement(given)) return result;
  const { checker } = types;
  const written = unwrap(ts.getOriginalNode(given) as ts.Expression);
  // A variable's annotation may hide what it was given.
  const variable = ts.isIdentifier(written) ? variableAt(checker, written)?.valueDeclaration : undefined;
  const initializer = variable && ts.isVariableDeclaration(variable) ? variable.initializer : undefined;
  const options = initializer && propertyIn(initializer, "fallbackResponse") ? unwrap(initializer) : written;
  const isPlain = ts.isObjectLiteralExpression(options) && !options.properties.some(ts.isSpreadAssignment);
  if (isPlain && !options.properties.some(({ name }) => name?.getText().includes("fallbackResponse")))
    return result;

  const property = types.typeAlone(options).getProperty("fallbackResponse");
  if (!property || property.flags & ts.SymbolFlags.Optional) return result;
  const held = checker.getTypeOfSymbol(property);
  const responses = (held.isUnion() ? held.types : [held])
    // The broker takes these for no fallback at all.
    .filter((type) => !(type.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)))
    .map((type) =>
      checker.getWidenedType(types.awaited(type.getCallSignatures()[0]?.getReturnType() ?? type)),
    );
  return types.union([result, ...responses.filter((type) => !checker.isTypeAssignableTo(type, result))]);
}
