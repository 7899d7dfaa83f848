import { ts } from "../../load/compiler";
import { parametersOf, unwrap, walk } from "../../load/syntax";
import type { Changes } from "../uses/changes";

/**
 * What an `after` hook does with the result that it is given, where it does not say that result's type:
 * `returns` it as it is, `reads` it to build another, or `changes` it, after which its type no longer holds.
 */
export function useOfResult(
  hook: ts.FunctionLikeDeclaration,
  changes: Changes,
): "returns" | "reads" | "changes" | undefined {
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
  if (!ts.isIdentifier(name) || !hook.body) return changes.mayChange(hook, 1) ? "changes" : "reads";
  const isResult = (node: ts.Expression | undefined) =>
    node !== undefined && ts.isIdentifier(unwrap(node)) && (unwrap(node) as ts.Identifier).text === name.text;

  let isAlwaysReturned = ts.isBlock(hook.body)
    ? hook.body.statements.some(ts.isReturnStatement)
    : isResult(hook.body);
  walk(hook.body, (node) => {
    if (ts.isReturnStatement(node) && ts.findAncestor(node, ts.isFunctionLike) === hook)
      isAlwaysReturned &&= isResult(node.expression);
  });
  return changes.mayChange(hook, 1) ? "changes" : isAlwaysReturned ? "returns" : "reads";
}
