import { saysSomething } from "../checker/says-something";
import type { TypeQueries } from "../checker/type-queries";
import type { Overload } from "../contracts/model";
import type { Shape } from "../contracts/shape";
import { keyword, unionOf } from "../contracts/shape-builders";
import { ts } from "../load/compiler";
import { isFromPackage } from "../load/syntax";
import type { ActionDefinition } from "../services/definitions";

export function hasOverloads(checker: ts.TypeChecker, node: ts.FunctionLikeDeclaration): boolean {
  const name =
    (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) && !isFromPackage(node)
      ? node.name
      : undefined;
  return (
    (name &&
      checker
        .getSymbolAtLocation(name)
        ?.declarations?.some((each) => ts.isFunctionLike(each) && !(each as typeof node).body)) ??
    false
  );
}

/** The signatures of a handler that is declared with several, each as what it takes and gives. */
export function overloadsOf(
  types: TypeQueries,
  { handler, name }: ActionDefinition,
): { params: Shape; list: Overload[] } | undefined {
  if (handler?.value.kind !== "function") return undefined;
  const { checker } = types;
  const { value } = handler;
  const signatures = hasOverloads(checker, value.node)
    ? checker.getTypeAtLocation(value.node).getCallSignatures()
    : [];
  if (signatures.length < 2) return undefined;
  const shapeOf = (type: ts.Type, subject: string, index: number) =>
    types.shapeOf(types.inContext(type, value), subject, value.node, `overload ${index}`);
  const paramsOf = (signature: ts.Signature | undefined, index: number) => {
    const context = signature?.parameters[0];
    const params = types.memberType(context && checker.getTypeOfSymbol(context), "params");
    return params && saysSomething(checker, params)
      ? shapeOf(params, `The params type of ${name}`, index)
      : undefined;
  };
  const list = signatures.map((signature, index) => ({
    params: paramsOf(signature, index) ?? keyword("object"),
    result: shapeOf(types.awaited(signature.getReturnType()), `The result of ${name}`, index),
  }));
  // A broker calls the implementation, which may take a mixture that no one signature does.
  const general = paramsOf(checker.getSignatureFromDeclaration(value.node), list.length);
  return { params: general ?? unionOf(list.map(({ params }) => params)), list };
}
