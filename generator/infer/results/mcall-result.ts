import { typeFromText } from "../../checker/snippets";
import type { TypeQueries } from "../../checker/type-queries";
import { ts } from "../../load/compiler";
import { keyText, type MethodCall, propertyIn, unwrap } from "../../load/syntax";
import { quote } from "../../print/text";

/** What an `mcall` of a literal list or object gives. `items` has the result of each call in it, in order. */
export function mcallResult(
  types: TypeQueries,
  call: MethodCall,
  items: (() => ts.Type | undefined)[],
): ts.Type | undefined {
  const [given, options] = call.arguments.map((arg) => unwrap(ts.getOriginalNode(arg) as ts.Expression));
  const settled = propertyIn(options, "settled")?.kind;
  const isSettled = settled === ts.SyntaxKind.TrueKeyword;
  const isPlain =
    !options || (ts.isObjectLiteralExpression(options) && !options.properties.some(ts.isSpreadAssignment));
  const isKnown = settled === undefined || isSettled || settled === ts.SyntaxKind.FalseKeyword;
  const keys = given && isPlain && isKnown ? keysOf(given) : [undefined];
  if (keys.includes(undefined) || keys.length !== items.length) return undefined;
  const results = items.map((item) => item());
  if (!results.every((result) => result !== undefined)) return undefined;
  return typeFromText(types, (slots) => {
    const texts = results.map((result) => slots.text(() => result));
    if (given && ts.isArrayLiteralExpression(given))
      return `[${texts.map((text) => (isSettled ? `PromiseSettledResult<${text}>` : text))}]`;
    // A settled object holds bare values, and lacks the keys that failed.
    return `{${texts.map((text, index) => `${quote(keys[index] ?? "")}${isSettled ? "?" : ""}: ${text}`)}}`;
  });
}

/** The key of each item, where that is written out. */
function keysOf(calls: ts.Expression): (string | undefined)[] {
  if (ts.isArrayLiteralExpression(calls))
    return calls.elements.map((item, index) => (ts.isSpreadElement(item) ? undefined : String(index)));
  return ts.isObjectLiteralExpression(calls)
    ? calls.properties.map(({ name }) => keyText(name))
    : [undefined];
}
