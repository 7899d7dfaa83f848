import type { TypeQueries } from "../checker/type-queries";
import type { Member } from "../evaluate/value";
import { ts } from "../load/compiler";
import { unwrap } from "../load/syntax";

/** The signature that a handler has by its type, for one that is not a function we could follow. */
export function signatureByType(types: TypeQueries, handler: Member): ts.Signature | undefined {
  const type = types.checker.getNonNullableType(types.typeAt(handler));
  return type.getCallSignatures()[0] ?? types.memberType(type, "handler")?.getCallSignatures()[0];
}

/** Whether a handler is what a wrapper made of it, as in `handler: withAuth(async (ctx) => ...)`. */
export function isWrapped({ node, value }: Member): boolean {
  return ts.isPropertyAssignment(node) && value.scope?.frame.call?.node === unwrap(node.initializer);
}
