import { ts } from "../../load/compiler";
import { parametersOf, written } from "../../load/syntax";
import type { Evaluator } from "../evaluator";
import { callNative } from "../natives/functions";
import { callNativeMethod } from "../natives/methods";
import { Scope } from "../scope";
import type { External, FunctionValue, Origin, Value } from "../value";
import { choice, newArray, primitive, unknown, unknownFrom } from "../value-builders";
import { isNullish, keyOf, textOf } from "../value-queries";
import { construct, initialize } from "./classes";
import { evaluate, evaluateKey, evaluateList } from "./expressions";
import { inherited, markEscaped, readMember } from "./members";
import { runStatements } from "./statements";
import { bind, declare } from "./variables";

export function evaluateCall(
  evaluator: Evaluator,
  node: ts.CallExpression | ts.NewExpression,
  scope: Scope,
): Value {
  const origin = { node, scope };
  const target = written(node.expression);
  const getArgs = () => {
    const { items, gaps } = evaluateList(evaluator, node.arguments ?? [], node, scope);
    // After an unreadable spread, no later parameter may be taken for `undefined`.
    return gaps.length > 0
      ? [...items, ...Array.from({ length: 8 }, () => unknownFrom(origin, ...gaps))]
      : items;
  };
  if (ts.isNewExpression(node))
    return construct(evaluator, evaluate(evaluator, target, scope), getArgs(), origin);

  const { self, owner } = scope.frame;
  if (target.kind === ts.SyntaxKind.SuperKeyword) {
    if (self?.kind === "object" && owner) initialize(evaluator, owner, self, getArgs(), origin);
    return primitive(undefined, origin);
  }
  if (target.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(target) && target.text === "require")) {
    const specifier = textOf(getArgs()[0]);
    return specifier === undefined ? unknown(origin) : evaluator.modules.require(specifier, origin);
  }
  if (!ts.isPropertyAccessExpression(target) && !ts.isElementAccessExpression(target)) {
    return callValue(evaluator, evaluate(evaluator, target, scope), getArgs(), origin);
  }

  const key = evaluateKey(evaluator, target, scope);
  const name = keyOf(key) ?? "";
  const isSuper = target.expression.kind === ts.SyntaxKind.SuperKeyword;
  const receiver = isSuper ? (self ?? unknown(origin)) : evaluate(evaluator, target.expression, scope);
  const args = getArgs();
  const native = callNativeMethod(evaluator, receiver, name, args, origin);
  if (native) return native;
  const callee = isSuper
    ? ((owner?.parent?.kind === "class" ? inherited(owner.parent, "prototype", name)?.value : undefined) ??
      unknown(origin))
    : readMember(evaluator, receiver, key, { node: target, scope });
  if (
    callee.kind !== "function" &&
    !evaluator.intercept &&
    args[0] &&
    (name === "createService" || name === "parseServiceSchema")
  ) {
    evaluator.registrations.push({
      site: node,
      schema: args[0],
      ...(name === "createService" ? { changes: args[1] } : { instance: receiver }),
    });
    return unknown(origin);
  }
  return callValue(evaluator, callee, args, origin, receiver);
}

export function callValue(
  evaluator: Evaluator,
  callee: Value,
  args: Value[],
  origin: Origin,
  self?: Value,
): Value {
  const intercepted =
    callee.kind === "choice" ? undefined : evaluator.intercept?.(callee, args, origin, self);
  if (intercepted) return intercepted;
  if (callee.kind === "function") return callFunction(evaluator, callee, args, origin, self);
  if (callee.kind === "choice") {
    return choice(
      callee.options.map((option) =>
        evaluator.inDoubt(() => callValue(evaluator, option, args, origin, self)),
      ),
      origin,
    );
  }
  if (isNullish(callee)) return ts.isOptionalChain(origin.node) ? callee : unknown(origin);
  const native = callee.kind === "external" ? callNative(evaluator, callee, args, origin) : undefined;
  if (native) return native;
  if (callee.kind === "external" && args[0] && evaluator.packages.isIdentity(callee, args[0])) return args[0];
  if (!evaluator.intercept) assumeEffects(evaluator, args, origin);
  if (callee.kind !== "external") return unknownFrom(origin, callee);
  const result = externalResult(callee, args, origin);
  evaluator.externalCalls?.push(result);
  return result;
}

export function externalResult(parent: External, args: Value[], { node, scope }: Origin): External {
  return {
    kind: "external",
    module: parent.module,
    typings: parent.typings,
    path: `${parent.path}()`,
    parent,
    args,
    node,
    scope,
  };
}

const logging = /(?:^|\.)(?:log|trace|debug|info|warn|error|fatal|dir|table)$/;

/**
 * A call whose result is thrown away is made for its effects. Where we cannot follow it, it may run its
 * callbacks and add to its objects.
 */
function assumeEffects(evaluator: Evaluator, args: Value[], origin: Origin): void {
  const { node } = origin;
  if (!ts.isCallExpression(node)) return;
  const statement = ts.isAwaitExpression(node.parent) ? node.parent.parent : node.parent;
  if (!ts.isExpressionStatement(statement) || logging.test(node.expression.getText())) return;
  for (const arg of args) {
    if (arg.kind === "function") enter(evaluator, arg, origin);
    else markEscaped(arg, origin);
  }
}

/** Runs a function whose caller and arguments are not known. */
export function enter(evaluator: Evaluator, callee: FunctionValue, origin: Origin): Value {
  const args = callee.node.parameters.map((node) => unknown({ node, scope: callee.scope }));
  return evaluator.inDoubt(() => callFunction(evaluator, callee, args, origin));
}

export function callFunction(
  evaluator: Evaluator,
  callee: FunctionValue,
  passed: Value[],
  origin: Origin,
  self?: Value,
  beforeBody?: (scope: Scope) => void,
): Value {
  const args = [...(callee.boundArgs ?? []), ...passed];
  const { node } = callee;
  const limit = evaluator.exhausted(origin);
  if (limit) return limit;
  // Recursion under a condition that we cannot decide has no end that we could find.
  if (!node.body || node.asteriskToken || (evaluator.isInDoubt && evaluator.stack.includes(node)))
    return unknown(origin);

  const lexical = ts.isArrowFunction(node)
    ? callee.scope.frame
    : { self: callee.self ?? self, owner: callee.owner };
  const scope = new Scope(
    { node, self: lexical.self, owner: lexical.owner, call: origin, returns: [] },
    callee.scope,
  );
  if (!ts.isArrowFunction(node))
    declare(evaluator, scope, "arguments", newArray(origin, [...args], evaluator.now()));
  evaluator.stack.push(node);
  for (const [index, parameter] of parametersOf(node).entries()) {
    const place = { node: parameter, scope };
    const given = parameter.dotDotDotToken
      ? newArray(place, args.slice(index), evaluator.now())
      : args[index];
    bind(evaluator, parameter, given ?? primitive(undefined, place), scope);
  }
  beforeBody?.(scope);
  const { returns } = scope.frame;
  if (!ts.isBlock(node.body)) returns.push(evaluate(evaluator, node.body, scope));
  else if (runStatements(evaluator, node.body.statements, scope.child()) === "next")
    returns.push(primitive(undefined, origin));
  evaluator.stack.pop();
  return returns.length === 0 ? unknown(origin) : choice(returns, origin);
}
