import { ts } from "../../load/compiler";
import { annotationOf, parametersOf, unwrap, walk } from "../../load/syntax";
import type { Changes } from "../uses/changes";

/** A hook `returns` a result as it is, `reads` it to build another, or `changes` it, after which its type no longer holds. */
type ResultUse = "returns" | "reads" | "changes";

/** What an `after` hook does with the result that it is given, where it does not say that result's type. */
export function useOfResult(hook: ts.FunctionLikeDeclaration, changes: Changes): ResultUse | undefined {
  const [, parameter] = parametersOf(hook);
  const annotation = parameter && annotationOf(parameter);
  const isSilent = (type: ts.TypeNode | undefined) =>
    !type ||
    /^(?:Promise<)?(?:any|unknown)>?$/.test(type.getText()) ||
    (hook.typeParameters ?? []).some(({ name }) =>
      [name.text, `Promise<${name.text}>`].includes(type.getText()),
    );
  return parameter && isSilent(hook.type) && isSilent(annotation)
    ? useOfArgument(hook, 1, changes)
    : undefined;
}

export function useOfArgument(
  hook: ts.FunctionLikeDeclaration,
  position: number,
  changes: Changes,
): ResultUse {
  if (changes.mayChange(hook, position)) return "changes";
  const name = parametersOf(hook)[position]?.name;
  if (!name || !ts.isIdentifier(name) || !hook.body) return "reads";
  const isResult = (node: ts.Expression | undefined) =>
    node !== undefined && ts.isIdentifier(unwrap(node)) && (unwrap(node) as ts.Identifier).text === name.text;

  let isAlwaysReturned = ts.isBlock(hook.body)
    ? hook.body.statements.some(ts.isReturnStatement)
    : isResult(hook.body);
  walk(hook.body, (node) => {
    if (ts.isReturnStatement(node) && ts.findAncestor(node, ts.isFunctionLike) === hook)
      isAlwaysReturned &&= isResult(node.expression);
  });
  return isAlwaysReturned ? "returns" : "reads";
}
