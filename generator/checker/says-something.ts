import { ts } from "../load/compiler";
import { isErrorType } from "./unresolved";

/** Whether a declared type is more than one of the ways in which "anything" or "nothing" is written. */
export function saysSomething(checker: ts.TypeChecker, type: ts.Type): boolean {
  const { Any, Unknown, Never, Void, Undefined, Null, NonPrimitive } = ts.TypeFlags;
  if (type.flags & (Any | Unknown | Never | Void | Undefined | Null | NonPrimitive)) return isErrorType(type);
  if (!(type.flags & ts.TypeFlags.Object) || checker.getPropertiesOfType(type).length > 0) return true;
  return checker.getIndexInfosOfType(type).some((index) => !(index.type.flags & (Any | Unknown)));
}

/** Whether a result is `any` or `unknown`, in a promise or not. */
export function isUntyped(checker: ts.TypeChecker, type: ts.Type): boolean {
  return Boolean((checker.getAwaitedType(type) ?? type).flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
}
