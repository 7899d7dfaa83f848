import { isUntyped } from "../../checker/says-something";
import type { Cause } from "../../contracts/model";
import { ts } from "../../load/compiler";
import { excerpt, isAccess, isMethodCall, isSiblingCall, isThis, placeOf, walk } from "../../load/syntax";
import { variableAt } from "../../load/variables";

/** Follows an `any` or `unknown` from what a function returns back to the place where it first appears. */
export function causeIn(checker: ts.TypeChecker, node: ts.FunctionLikeDeclaration): Cause | undefined {
  const isLost = (expression: ts.Expression) => isUntyped(checker, checker.getTypeAtLocation(expression));
  const at = (place: ts.Node, message: string) => ({ message, place: placeOf(place) });
  const declared = node.type ?? ts.getJSDocReturnType(node);
  if (declared) return at(declared, `it is declared as ${excerpt(declared)}`);

  const follow = (expression: ts.Expression, depth: number): Cause => {
    const here = ts.getOriginalNode(expression) as ts.Expression;
    const first = (...parts: ts.Expression[]) => {
      const part = depth < 32 ? parts.find(isLost) : undefined;
      return part && follow(part, depth + 1);
    };
    if (ts.isAssertionExpression(here)) return at(here, `it is asserted to be ${excerpt(here.type)}`);
    let cause: Cause | undefined;
    if (
      ts.isAwaitExpression(here) ||
      ts.isParenthesizedExpression(here) ||
      ts.isNonNullExpression(here) ||
      isAccess(here)
    )
      cause = first(here.expression);
    else if (ts.isConditionalExpression(here)) cause = first(here.whenTrue, here.whenFalse);
    else if (ts.isBinaryExpression(here)) cause = first(here.left, here.right);
    else if (ts.isObjectLiteralExpression(here))
      cause = first(...here.properties.filter(ts.isSpreadAssignment).map((each) => each.expression));
    else if (ts.isCallExpression(here)) {
      const isOurs =
        isMethodCall(here) &&
        (here.expression.name.text === "call" || isSiblingCall(here) || isThis(here.expression.expression));
      return (
        (isOurs ? undefined : first(here.expression)) ?? at(here, `${excerpt(here)} gives no known type`)
      );
    } else if (ts.isIdentifier(here)) {
      const found = variableAt(checker, here)?.valueDeclaration;
      const holder = found && ts.isBindingElement(found) ? ts.walkUpBindingElementsAndPatterns(found) : found;
      if (holder && (ts.isVariableDeclaration(holder) || ts.isParameter(holder))) {
        // A parameter of a copy has an annotation of ours, which the source lacks.
        const isAnnotated = holder.type !== undefined && holder.type.pos !== holder.name.pos;
        const value = !isAnnotated && ts.isVariableDeclaration(holder) && holder.initializer;
        return (
          (value && first(value)) ||
          at(
            found ?? holder,
            `${excerpt(here)} ${isAnnotated ? "is declared without a type that says more" : "has no known type"}`,
          )
        );
      }
    }
    return cause ?? at(here, `${excerpt(here)} has no known type`);
  };

  let cause: Cause | undefined;
  const { body } = node;
  if (body && !ts.isBlock(body)) return isLost(body) ? follow(body, 0) : undefined;
  walk(body ?? node, (part) => {
    if (!cause && ts.isReturnStatement(part) && part.expression && isLost(part.expression))
      cause = follow(part.expression, 0);
    return !cause && !ts.isFunctionLike(part);
  });
  return cause;
}
