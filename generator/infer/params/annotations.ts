import { isErrorType } from "../../checker/internals";
import type { Member } from "../../evaluate/value";
import { parametersOf, ts } from "../../load/compiler";
import type { Inference } from "../inference";
import { isWrapped, signatureByType } from "../results/results";

/** What a handler's first parameter is declared to be. */
export interface Argument {
  type: ts.Type;
  /** The type of its `params`, where it is a context. */
  params: ts.Type | undefined;
}

export function argumentOf(inference: Inference, handler: Member | undefined): Argument | undefined {
  if (!handler || handler.value.kind === "builtin") return undefined;
  const { checker, wrappers } = inference;
  const { value } = handler;
  const describe = (type: ts.Type): Argument => {
    // Where Moleculer is not installed, `Context<P>` does not resolve, but its argument does.
    const isUnresolvedContext = isErrorType(type) && type.aliasSymbol?.name === "Context";
    const params = isUnresolvedContext
      ? (type.aliasTypeArguments?.[0] ?? checker.getAnyType())
      : inference.memberType(checker.getBaseConstraintOfType(type) ?? type, "params");
    return { type, params };
  };
  if (value.kind !== "function" || isWrapped(handler)) {
    const [first] = signatureByType(inference, handler)?.parameters ?? [];
    const argument = first && describe(checker.getTypeOfSymbol(first));
    if (value.kind !== "function" || (argument?.params && saysSomething(inference, argument.params)))
      return argument;
  }
  const [parameter] = parametersOf(value.node);
  if (!parameter) return undefined;
  if (parameter.type)
    return describe(inference.inContext(checker.getTypeFromTypeNode(parameter.type), value));
  // Its type may come from the very mapping that is being filled in, as in `ServiceSchemaFor<"users">`.
  if (inference.isFillingMapping && !ts.getJSDocType(parameter)) return undefined;
  const type = inference.whileTyping([value.node], () => {
    wrappers.settleAround(value.node);
    return checker.getTypeAtLocation(parameter);
  });
  return describe(inference.inContext(type, value));
}

/** Whether a declared type is more than one of the ways in which "anything" or "nothing" is written. */
export function saysSomething({ checker }: Inference, type: ts.Type): boolean {
  const { Any, Unknown, Never, Void, Undefined, Null, NonPrimitive } = ts.TypeFlags;
  if (type.flags & (Any | Unknown | Never | Void | Undefined | Null | NonPrimitive)) return isErrorType(type);
  if (!(type.flags & ts.TypeFlags.Object) || checker.getPropertiesOfType(type).length > 0) return true;
  return checker.getIndexInfosOfType(type).some((index) => !(index.type.flags & (Any | Unknown)));
}
