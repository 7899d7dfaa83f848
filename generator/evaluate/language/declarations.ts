import { ts } from "../../load/compiler";
import type { Evaluator } from "../evaluator";
import type { Scope } from "../scope";
import type { Value } from "../value";
import { member, newObject, primitive, unknown } from "../value-builders";
import { keyOf } from "../value-queries";
import { declaredKey, evaluate } from "./expressions";
import { declare } from "./variables";

export function defineEnum(evaluator: Evaluator, node: ts.EnumDeclaration, outer: Scope): Value {
  const scope = outer.child();
  const object = newObject({ node, scope }, [], evaluator.now());
  declare(evaluator, scope, node.name.text, object);
  let next: number | undefined = 0;
  for (const each of node.members) {
    const origin = { node: each, scope };
    const key = keyOf(declaredKey(evaluator, each.name, scope)) ?? "";
    const counted: Value = next === undefined ? unknown(origin) : primitive(next, origin);
    const value: Value = each.initializer ? evaluate(evaluator, each.initializer, scope) : counted;
    next = value.kind === "primitive" && typeof value.value === "number" ? value.value + 1 : undefined;
    declare(evaluator, scope, key, value);
    object.members.set(key, member(value, origin));
    // A numeric enum also maps its numbers back to their names, as `Object.values` shows.
    if (next !== undefined) object.members.set(String(next - 1), member(primitive(key, origin)));
  }
  return object;
}

/** What a `declare const` holds, as far as its type spells it out. */
export function declaredValue(
  evaluator: Evaluator,
  type: ts.TypeNode | undefined,
  origin: { node: ts.Node; scope: Scope },
): Value {
  const { scope } = origin;
  if (type && ts.isLiteralTypeNode(type)) return evaluate(evaluator, type.literal, scope);
  if (!type || !ts.isTypeLiteralNode(type)) return unknown(origin);
  const object = newObject(origin, [], evaluator.now());
  for (const node of type.members.filter(ts.isPropertySignature)) {
    const key = keyOf(declaredKey(evaluator, node.name, scope));
    if (key !== undefined)
      object.members.set(key, member(declaredValue(evaluator, node.type, { node, scope }), { node, scope }));
  }
  return object;
}
