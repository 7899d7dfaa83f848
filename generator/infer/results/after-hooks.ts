import { ts } from "../../load/compiler";
import { parametersOf, unwrap, walk } from "../../load/syntax";

/**
 * What an `after` hook does with the result that it is given, where it does not say that result's type:
 * `returns` it as it is, `reads` it to build another, or `changes` it, after which its type no longer holds.
 */
export function useOfResult(hook: ts.FunctionLikeDeclaration): "returns" | "reads" | "changes" | undefined {
  const [, parameter] = parametersOf(hook);
  const annotation = parameter && (parameter.type ?? ts.getJSDocType(parameter));
  const isSilent = (type: ts.TypeNode | undefined) =>
    !type ||
    /^(?:Promise<)?(?:any|unknown)>?$/.test(type.getText()) ||
    (hook.typeParameters ?? []).some(({ name }) =>
      [name.text, `Promise<${name.text}>`].includes(type.getText()),
    );
  if (!parameter || !isSilent(hook.type) || !isSilent(annotation)) return undefined;
  const { name } = parameter;
  if (!ts.isIdentifier(name) || !hook.body) return "reads";
  const isResult = (node: ts.Expression | undefined) =>
    node !== undefined && ts.isIdentifier(unwrap(node)) && (unwrap(node) as ts.Identifier).text === name.text;

  let isChanged = false;
  let isAlwaysReturned = ts.isBlock(hook.body)
    ? hook.body.statements.some(ts.isReturnStatement)
    : isResult(hook.body);
  walk(hook.body, (node) => {
    if (ts.isReturnStatement(node) && ts.findAncestor(node, ts.isFunctionLike) === hook)
      isAlwaysReturned &&= isResult(node.expression);
    const isAssignment =
      ts.isBinaryExpression(node) &&
      node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
      node.operatorToken.kind <= ts.SyntaxKind.LastAssignment;
    const target = ts.isDeleteExpression(node) ? node.expression : isAssignment ? node.left : undefined;
    // Any local may be a part of the result, as in `rows.forEach((row) => delete row.secret)`.
    const isWrite = target && (isResult(target) || (!ts.isIdentifier(target) && !isOutside(target, hook)));
    if (
      isWrite ||
      (ts.isCallExpression(node) &&
        /\bassign$/.test(node.expression.getText()) &&
        isResult(node.arguments[0]))
    )
      isChanged = true;
  });
  return isChanged ? "changes" : isAlwaysReturned ? "returns" : "reads";
}

/** Whether a member belongs to the context or the service. */
function isOutside(target: ts.Expression, hook: ts.FunctionLikeDeclaration): boolean {
  let root = unwrap(target);
  while (ts.isPropertyAccessExpression(root) || ts.isElementAccessExpression(root))
    root = unwrap(root.expression);
  return root.kind === ts.SyntaxKind.ThisKeyword || root.getText() === parametersOf(hook)[0]?.name.getText();
}
