import { ts } from "../../load/compiler";
import { written } from "../../load/syntax";
import { limits } from "../../support/limits";
import { type Evaluator, pastLimit } from "../evaluator";
import type { Scope } from "../scope";
import type { Origin, Primitive, Value } from "../value";
import { choice, primitive, unknown, unknownFrom } from "../value-builders";
import { alternatives, decide, isNullish, keyOf, truthOf } from "../value-queries";
import { evaluate } from "./expressions";
import { assign } from "./variables";

const { SyntaxKind: Kind } = ts;

/** Operands are typed as numbers only to satisfy the compiler: JavaScript's own coercions are wanted. */
const arithmetic: Record<string, (left: number, right: number) => Primitive["value"]> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
  "**": (left, right) => left ** right,
  "<<": (left, right) => left << right,
  "|": (left, right) => left | right,
  "&": (left, right) => left & right,
  "<": (left, right) => left < right,
  ">": (left, right) => left > right,
  "<=": (left, right) => left <= right,
  ">=": (left, right) => left >= right,
};

export function evaluateBinary(evaluator: Evaluator, node: ts.BinaryExpression, scope: Scope): Value {
  const origin = { node, scope };
  const { kind } = node.operatorToken;
  const isAssignment = kind >= Kind.FirstAssignment && kind <= Kind.LastAssignment;
  const text = ts.tokenToString(kind) ?? "";
  const operator = isAssignment ? text.slice(0, -1) : text;
  const right = () => evaluate(evaluator, node.right, scope);
  const value =
    operator === ""
      ? right()
      : operate(evaluator, operator, evaluate(evaluator, node.left, scope), right, origin);
  if (isAssignment) assign(evaluator, node.left, value, origin);
  return value;
}

function operate(
  evaluator: Evaluator,
  operator: string,
  left: Value,
  getRight: () => Value,
  origin: Origin,
): Value {
  if (operator === "&&" || operator === "||" || operator === "??") {
    const stands = (value: Value) => {
      const truth = operator === "??" ? decide(value, (each) => !isNullish(each)) : truthOf(value);
      return truth === undefined || operator !== "&&" ? truth : !truth;
    };
    const verdict = stands(left);
    if (verdict !== undefined) return verdict ? left : getRight();
    // Whatever an unreadable left side of `&&` is, it only stands if it is falsy.
    const standing =
      operator === "&&"
        ? [primitive(false, origin)]
        : alternatives(left).filter((each) => stands(each) !== false);
    return choice([...standing, evaluator.inDoubt(getRight)], origin);
  }
  const right = getRight();
  if (operator === ",") return right;
  if (/^[=!]==?$/.test(operator)) {
    const isEqual = decide(left, (one) =>
      decide(right, (other) => areEqual(one, other, operator.length === 3)),
    );
    return isEqual === undefined ? unknown(origin) : primitive(isEqual === operator.startsWith("="), origin);
  }
  if (operator === "in" && right.kind === "object" && !right.instanceOf) {
    const key = keyOf(left);
    const held = key === undefined ? undefined : right.members.get(key)?.value;
    if (key !== undefined && held?.kind !== "choice" && (held || right.gaps.length === 0))
      return primitive(Boolean(held), origin);
  }
  const calculate = arithmetic[operator];
  if (!calculate || left.kind !== "primitive" || right.kind !== "primitive")
    return unknownFrom(origin, left, right);
  return bounded(calculate(left.value as number, right.value as number), origin);
}

function areEqual(left: Value, right: Value, isStrict: boolean): boolean | undefined {
  if (left.kind === "external" && right.kind === "external") return undefined;
  if (left.kind !== "primitive" || right.kind !== "primitive") return left === right;
  // biome-ignore lint/suspicious/noDoubleEquals: this is the user's `==`.
  return isStrict ? left.value === right.value : left.value == right.value;
}

export function bounded(value: Primitive["value"], origin: Origin): Value {
  return tooLong(typeof value === "string" ? value.length : 0, origin) ?? primitive(value, origin);
}

/** Refuses a string by its length, before it is built. */
export function tooLong(length: number, origin: Origin): Value | undefined {
  return length > limits.stringLength
    ? pastLimit(origin, `builds a string of more than ${limits.stringLength} characters`)
    : undefined;
}

export function concatenate(parts: Value[], origin: Origin): Value {
  const texts = parts.map(keyOf);
  if (texts.includes(undefined)) return unknownFrom(origin, ...parts);
  return (
    tooLong(
      texts.reduce((total, text = "") => total + text.length, 0),
      origin,
    ) ?? primitive(texts.join(""), origin)
  );
}

export function typeOf(value: Value): string | undefined {
  return decide(value, (each) => {
    if (each.kind === "primitive") return typeof each.value;
    if (each.kind === "external") return undefined;
    return each.kind === "function" || each.kind === "class" || each.kind === "builtin"
      ? "function"
      : "object";
  });
}

/** The operators with one operand; any other expression is unknown. */
export function evaluateUnary(evaluator: Evaluator, node: ts.Expression, scope: Scope): Value {
  const origin = { node, scope };
  const known = (value: Primitive["value"]) =>
    value === undefined ? unknown(origin) : primitive(value, origin);
  if (ts.isTypeOfExpression(node)) return known(typeOf(evaluate(evaluator, node.expression, scope)));
  if (ts.isVoidExpression(node)) {
    evaluate(evaluator, node.expression, scope);
    return primitive(undefined, origin);
  }
  if (ts.isDeleteExpression(node)) {
    assign(evaluator, written(node.expression), undefined, origin);
    return primitive(true, origin);
  }
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return unknown(origin);
  const operand = evaluate(evaluator, node.operand, scope);
  if (node.operator === Kind.ExclamationToken) {
    const truth = truthOf(operand);
    return known(truth === undefined ? undefined : !truth);
  }
  const number = operand.kind === "primitive" ? Number(operand.value) : undefined;
  if (node.operator === Kind.PlusPlusToken || node.operator === Kind.MinusMinusToken) {
    const next = known(
      number === undefined ? undefined : number + (node.operator === Kind.PlusPlusToken ? 1 : -1),
    );
    assign(evaluator, node.operand, next, origin);
    return ts.isPrefixUnaryExpression(node) ? next : operand;
  }
  if (number === undefined || node.operator === Kind.TildeToken) return unknown(origin);
  return primitive(node.operator === Kind.MinusToken ? -number : number, origin);
}
