import { isErrorType } from "../../checker/unresolved";
import type { Member } from "../../evaluate/value";
import { ts } from "../../load/compiler";
import { parametersOf, unwrap } from "../../load/syntax";
import type { Inference } from "../inference";

/** What a handler's first parameter is declared to be. */
export interface FirstParameter {
  type: ts.Type;
  /** The type of its `params`, where it is a context. */
  params: ts.Type | undefined;
}

export function firstParameterOf(
  inference: Inference,
  handler: Member | undefined,
): FirstParameter | undefined {
  if (!handler || handler.value.kind === "builtin") return undefined;
  const { checker, definitionCalls } = inference;
  const { value } = handler;
  const describe = (type: ts.Type): FirstParameter => {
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
    definitionCalls.settleAround(value.node);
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

/** The signature that a handler has by its type, for one that is not a function we could follow. */
export function signatureByType(inference: Inference, handler: Member): ts.Signature | undefined {
  const type = inference.checker.getNonNullableType(inference.typeAt(handler));
  return type.getCallSignatures()[0] ?? inference.memberType(type, "handler")?.getCallSignatures()[0];
}

/** Whether a handler is what a wrapper made of it, as in `handler: withAuth(async (ctx) => ...)`. */
export function isWrapped({ node, value }: Member): boolean {
  return ts.isPropertyAssignment(node) && value.scope?.frame.call?.node === unwrap(node.initializer);
}
