import { ts } from "../../load/compiler";
import { written } from "../../load/syntax";
import { type Evaluator, pastLimit } from "../evaluator";
import type { Scope, Variable } from "../scope";
import type { ObjectValue, Origin, Value } from "../value";
import { asArray, choice, member, newArray, newObject, primitive, unknown } from "../value-builders";
import { alternatives, isExactly, keyOf } from "../value-queries";
import { declaredKey, evaluate, evaluateKey } from "./expressions";
import { enumerate, readMember, writeMember } from "./members";

export function readVariable(node: ts.Identifier, scope: Scope): Value {
  const origin = { node, scope };
  const variable = scope.find(node.text);
  if (variable) {
    const value = currentValue(variable, origin);
    // A warning about an import belongs where it is used.
    return value.kind === "external" && !value.path.includes("(") ? { ...value, ...origin } : value;
  }
  if (node.text === "undefined") return primitive(undefined, origin);
  return { kind: "external", module: "globalThis", path: node.text, ...origin };
}

export function currentValue(variable: Variable, origin: Origin): Value {
  const { initialize } = variable;
  variable.initialize = undefined;
  if (!variable.value) initialize?.();
  return variable.value ?? pastLimit(origin, "is defined in terms of itself");
}

/** The names that a declaration binds. */
export function boundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

export function declare(evaluator: Evaluator, scope: Scope, name: string, value: Value): void {
  const variable = scope.variables.get(name);
  if (variable) variable.value = value;
  else scope.variables.set(name, { value, born: evaluator.now() });
}

/** Binds a variable, a parameter or a part of a pattern, its default applied. */
export function bind(
  evaluator: Evaluator,
  target: { name: ts.BindingName; initializer?: ts.Expression | undefined },
  given: Value,
  scope: Scope,
): void {
  const { name, initializer } = target;
  let value = given;
  if (initializer && alternatives(given).some((each) => isExactly(each, undefined))) {
    const fallback = evaluate(evaluator, initializer, scope);
    value = choice(
      alternatives(given).map((each) => (isExactly(each, undefined) ? fallback : each)),
      given,
    );
  }
  if (ts.isIdentifier(name)) {
    declare(evaluator, scope, name.text, value);
    return;
  }
  const taken: (string | undefined)[] = [];
  for (const [index, element] of name.elements.entries()) {
    if (!ts.isBindingElement(element)) continue;
    const origin = { node: element, scope };
    const isObject = ts.isObjectBindingPattern(name);
    let part: Value;
    if (!element.dotDotDotToken) {
      const key = isObject
        ? declaredKey(evaluator, element.propertyName ?? (element.name as ts.Identifier), scope)
        : primitive(index, origin);
      taken.push(keyOf(key));
      part = readMember(evaluator, value, key, origin);
    } else if (isObject) {
      const { members, gaps } = enumerate(evaluator, value);
      part = {
        ...newObject(
          origin,
          [...members].filter(([key]) => !taken.includes(key)),
          evaluator.now(),
        ),
        gaps: [...gaps],
      };
    } else {
      const { items, gaps } = asArray(value);
      part = { ...newArray(origin, items.slice(index), evaluator.now()), gaps: [...gaps] };
    }
    bind(evaluator, element, part, scope);
  }
}

/** Assigns to a variable or a member; with no value, deletes the member. */
export function assign(
  evaluator: Evaluator,
  expression: ts.Expression,
  value: Value | undefined,
  origin: Origin & { scope: Scope },
): void {
  const target = written(expression);
  const { scope } = origin;
  if (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) {
    const holder = evaluate(evaluator, target.expression, scope);
    writeMember(evaluator, holder, evaluateKey(evaluator, target, scope), value && member(value, origin));
  } else if (ts.isIdentifier(target)) {
    const variable = scope.find(target.text);
    if (!variable || !value || evaluator.isFrozen(variable.born)) return;
    variable.value =
      variable.value && !evaluator.isCertain(variable.born) ? choice([variable.value, value], origin) : value;
  } else {
    // A destructuring assignment: what it binds is no longer known.
    const forget = (part: ts.Node): void => {
      if (ts.isIdentifier(part)) assign(evaluator, part, unknown(origin), origin);
      else if (ts.isPropertyAssignment(part)) forget(part.initializer);
      else ts.forEachChild(part, forget);
    };
    forget(target);
  }
}

/** Copies members as a spread does. A member that the source may lack leaves the earlier one possible. */
export function spreadInto(target: ObjectValue, source: ObjectValue): void {
  for (const [key, added] of source.members) {
    const earlier = target.members.get(key)?.value;
    const mayLack = earlier && added.value.kind === "choice";
    const values = alternatives(added.value).map((each) =>
      mayLack && isExactly(each, undefined) ? earlier : each,
    );
    target.members.set(key, mayLack ? member(choice(values, added), added) : added);
  }
  target.gaps = [...new Set([...target.gaps, ...source.gaps])];
}
