import type { FunctionValue } from "../evaluate/value";
import { ts } from "../load/compiler";
import { awaitedIn, returnedBy } from "../load/syntax";
import {
  type Forwarding,
  type InnerCall,
  type Invocation,
  invocationOf,
  type Role,
} from "../services/forwarding";

/** A function that a handler hands its context or its params to. */
export interface Delegate {
  call: InnerCall;
  /** Which of its parameters gets what. */
  position: number;
  role: Role;
  /** It was handed to a wrapper, and is not a helper that the handler names. */
  isWrapped: boolean;
  /** Whatever it gives, the handler gives. */
  isReturned: boolean;
}

const deepest = 8;

/** The functions behind a handler, outermost first: whatever is wrapped, and helpers whose result is all that it gives. */
export function delegatesOf(
  forwarding: Forwarding,
  start: Invocation,
  isReturned = true,
  path: ts.Node[] = [],
): Delegate[] {
  const { node } = start.value;
  if (path.length > deepest || path.filter((each) => each === node).length > 3) return [];
  const { calls } = forwarding.trace(start);
  const returned = calls.length > 0 ? returnedBy(node).map(awaitedIn) : [];
  return calls.flatMap((call) => {
    const roles = forwarding.rolesOf(call);
    const position = roles.findIndex(Boolean);
    const role = roles[position];
    const isResult =
      isReturned &&
      returned.length > 0 &&
      returned.every((each) => each === call.node) &&
      calls.every((other) => other === call || other.node !== call.node);
    const inner = role || call.args.some(({ kind }) => kind === "function") ? invocationOf(call) : undefined;
    const mayWrap = call.isIndirect || isResult || call.args.some(({ kind }) => kind === "function");
    const below = inner && mayWrap ? delegatesOf(forwarding, inner, isResult, [...path, node]) : [];
    const own =
      role && (call.isIndirect || isResult)
        ? [{ call, position, role, isWrapped: call.isIndirect, isReturned: isResult }]
        : [];
    return [...own, ...below];
  });
}

/** The function that a wrapped handler was written as: the last one wrapped, rather one whose result is used. */
export function innermost(delegates: Delegate[]): FunctionValue | undefined {
  const wrapped = delegates.filter(({ isWrapped, call }) => isWrapped && invocationOf(call));
  const isUsed = ({ call: { node } }: Delegate) =>
    !ts.isExpressionStatement(ts.isAwaitExpression(node.parent) ? node.parent.parent : node.parent);
  const callee = (wrapped.findLast(isUsed) ?? wrapped.at(-1))?.call.callee;
  return callee?.kind === "function" ? callee : undefined;
}
