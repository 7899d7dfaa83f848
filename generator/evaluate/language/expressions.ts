import { ts } from "../../load/compiler";
import { written } from "../../load/syntax";
import { limits } from "../../support/limits";
import type { Evaluator } from "../evaluator";
import type { Scope } from "../scope";
import type { ArrayValue, FunctionValue, Value } from "../value";
import { asArray, choice, member, newArray, newObject, primitive, unknown } from "../value-builders";
import { keyOf, truthOf } from "../value-queries";
import { evaluateCall } from "./calls";
import { defineClass } from "./classes";
import { enumerate, getterMember, readMember } from "./members";
import { concatenate, evaluateBinary, evaluateUnary } from "./operators";
import { readVariable, spreadInto } from "./variables";

export function evaluate(evaluator: Evaluator, expression: ts.Expression, scope: Scope): Value {
  evaluator.spend();
  const value = evaluateByKind(evaluator, expression, scope);
  const length = value.kind === "primitive" && typeof value.value === "string" ? value.value.length : 0;
  if (length < limits.charactersPerStep) return value;
  // Whatever is done with a string next takes time, and perhaps memory, by its length.
  evaluator.spend(length / limits.charactersPerStep);
  return evaluator.exhausted({ node: expression, scope }) ?? value;
}

function evaluateByKind(evaluator: Evaluator, expression: ts.Expression, scope: Scope): Value {
  const node = written(expression);
  const origin = { node, scope };
  const of = (part: ts.Expression) => evaluate(evaluator, part, scope);

  if (ts.isIdentifier(node)) return readVariable(node, scope);
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return evaluateCall(evaluator, node, scope);
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    return readMember(evaluator, of(node.expression), evaluateKey(evaluator, node, scope), origin);
  }
  if (ts.isStringLiteralLike(node)) return primitive(node.text, origin);
  if (ts.isNumericLiteral(node)) return primitive(Number(node.text), origin);
  if (ts.isObjectLiteralExpression(node)) return evaluateObject(evaluator, node, scope);
  if (ts.isArrayLiteralExpression(node)) return evaluateList(evaluator, node.elements, node, scope);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return closure(evaluator, node, scope);
  if (ts.isClassExpression(node)) return defineClass(evaluator, node, scope);
  if (ts.isBinaryExpression(node)) return evaluateBinary(evaluator, node, scope);
  if (ts.isAwaitExpression(node)) return of(node.expression);
  if (ts.isTemplateExpression(node)) {
    const spans = node.templateSpans.flatMap((span) => [
      of(span.expression),
      primitive(span.literal.text, origin),
    ]);
    return concatenate([primitive(node.head.text, origin), ...spans], origin);
  }
  if (ts.isConditionalExpression(node)) {
    const truth = truthOf(of(node.condition));
    if (truth !== undefined) return of(truth ? node.whenTrue : node.whenFalse);
    return choice(
      [node.whenTrue, node.whenFalse].map((branch) => evaluator.inDoubt(() => of(branch))),
      origin,
    );
  }
  switch (node.kind) {
    case ts.SyntaxKind.TrueKeyword:
      return primitive(true, origin);
    case ts.SyntaxKind.FalseKeyword:
      return primitive(false, origin);
    case ts.SyntaxKind.NullKeyword:
      return primitive(null, origin);
    case ts.SyntaxKind.OmittedExpression:
      return primitive(undefined, origin);
    case ts.SyntaxKind.ThisKeyword:
      return scope.frame.self ?? unknown(origin);
    case ts.SyntaxKind.RegularExpressionLiteral:
      return { kind: "external", module: "globalThis", path: "RegExp()", ...origin };
    default:
      return evaluateUnary(evaluator, node, scope);
  }
}

export function closure(evaluator: Evaluator, node: ts.FunctionLikeDeclaration, scope: Scope): FunctionValue {
  const value: FunctionValue = { kind: "function", node, scope };
  evaluator.closures.set(node, value);
  return value;
}

export function evaluateKey(
  evaluator: Evaluator,
  node: ts.PropertyAccessExpression | ts.ElementAccessExpression,
  scope: Scope,
): Value {
  if (ts.isElementAccessExpression(node)) return evaluate(evaluator, node.argumentExpression, scope);
  return primitive(node.name.text, { node, scope });
}

export function declaredKey(evaluator: Evaluator, name: ts.PropertyName, scope: Scope): Value {
  if (ts.isComputedPropertyName(name)) return evaluate(evaluator, name.expression, scope);
  return primitive(name.text, { node: name, scope });
}

/** The items of an array literal or the arguments of a call, spreads included. */
export function evaluateList(
  evaluator: Evaluator,
  elements: readonly ts.Expression[],
  node: ts.Node,
  scope: Scope,
): ArrayValue {
  const list = newArray({ node, scope }, [], evaluator.now());
  for (const element of elements) {
    if (!ts.isSpreadElement(element)) list.items.push(evaluate(evaluator, element, scope));
    else {
      const { items, gaps } = asArray(evaluate(evaluator, element.expression, scope));
      const limit = evaluator.overlong(list.items.length + items.length, { node: element, scope });
      list.items = limit ? list.items : list.items.concat(items);
      list.gaps.push(...(limit ? [limit] : gaps.slice(0, 1)));
    }
  }
  return list;
}

function evaluateObject(evaluator: Evaluator, node: ts.ObjectLiteralExpression, scope: Scope): Value {
  const object = newObject({ node, scope }, [], evaluator.now());
  for (const property of node.properties) {
    const origin = { node: property, scope };
    if (ts.isSpreadAssignment(property)) {
      spreadInto(object, enumerate(evaluator, evaluate(evaluator, property.expression, scope)));
      continue;
    }
    if (ts.isSetAccessor(property)) continue;
    const name = declaredKey(evaluator, property.name, scope);
    const key = keyOf(name);
    let value: Value;
    if (ts.isPropertyAssignment(property)) value = evaluate(evaluator, property.initializer, scope);
    else if (ts.isShorthandPropertyAssignment(property)) value = readVariable(property.name, scope);
    else value = closure(evaluator, property, scope);
    if (key === undefined)
      object.gaps.push(
        name.kind === "unknown" && name.fault ? name : unknown({ node: property.name, scope }),
      );
    else if (value.kind === "function" && ts.isGetAccessor(property))
      object.members.set(key, getterMember(evaluator, value, object));
    else object.members.set(key, member(value, origin));
  }
  return object;
}
