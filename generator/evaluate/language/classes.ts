import { ts } from "../../load/compiler";
import { hasModifier } from "../../load/syntax";
import type { Evaluator } from "../evaluator";
import { Scope } from "../scope";
import type { ClassValue, ObjectValue, Origin, Value } from "../value";
import { member, newObject, unknownFrom } from "../value-builders";
import { isNullish, keyOf } from "../value-queries";
import { callFunction, callValue, externalResult } from "./calls";
import { closure, declaredKey, evaluate } from "./expressions";
import { declare } from "./variables";

export function defineClass(evaluator: Evaluator, node: ts.ClassLikeDeclaration, outer: Scope): ClassValue {
  const scope = outer.child();
  const base = node.heritageClauses?.find((clause) => clause.token === ts.SyntaxKind.ExtendsKeyword)
    ?.types[0];
  const value: ClassValue = {
    kind: "class",
    node,
    scope,
    parent: base && evaluate(evaluator, base, outer),
    statics: newObject({ node, scope }, [], evaluator.now()),
    prototype: new Map(),
  };
  if (node.name) declare(evaluator, scope, node.name.text, value);
  for (const element of node.members) {
    const isCode =
      ts.isMethodDeclaration(element) || ts.isGetAccessor(element) || ts.isConstructorDeclaration(element);
    if (!isCode || !element.body) continue;
    const method = Object.assign(closure(evaluator, element, scope), { owner: value });
    const key = element.name && keyOf(declaredKey(evaluator, element.name, scope));
    const side = hasModifier(element, ts.SyntaxKind.StaticKeyword) ? value.statics.members : value.prototype;
    if (key !== undefined) side.set(key, member(method));
  }
  setFields(evaluator, value, value.statics, value);
  return value;
}

/** Runs the static fields where `self` is the class, else the instance fields. */
function setFields(evaluator: Evaluator, owner: ClassValue, target: ObjectValue, self: Value): void {
  const scope = new Scope({ node: owner.node, self, owner, returns: [] }, owner.scope);
  for (const field of owner.node.members.filter(ts.isPropertyDeclaration)) {
    if (!field.initializer || hasModifier(field, ts.SyntaxKind.StaticKeyword) !== (self === owner)) continue;
    const key = keyOf(declaredKey(evaluator, field.name, scope));
    if (key !== undefined)
      target.members.set(key, member(evaluate(evaluator, field.initializer, scope), { node: field, scope }));
  }
}

export function isMoleculerService(value: Value | undefined): boolean {
  return (
    value?.kind === "external" && /^moleculer(?:-contracts)?$/.test(value.module) && value.path === "Service"
  );
}

export function construct(evaluator: Evaluator, callee: Value, args: Value[], origin: Origin): Value {
  if (callee.kind !== "class" && callee.kind !== "external" && callee.kind !== "function")
    return unknownFrom(origin, callee);
  if (callee.kind === "external" && !isMoleculerService(callee)) return externalResult(callee, args, origin);
  // A dry run stays in the function that it was given.
  const limit = evaluator.intercept ? unknownFrom(origin) : evaluator.exhausted(origin);
  if (limit) return limit;
  const instance = newObject(origin, [], evaluator.now());
  if (callee.kind === "function") {
    const result = callValue(evaluator, callee, args, origin, instance);
    return isNullish(result) ? instance : result;
  }
  if (callee.kind === "class") instance.instanceOf = callee;
  runConstructor(evaluator, callee, instance, args, origin);
  return instance;
}

/** What `super(...)` does in the constructor of `owner`: the parent's constructor, then the own fields. */
export function initialize(
  evaluator: Evaluator,
  owner: ClassValue,
  instance: ObjectValue,
  args: Value[],
  origin: Origin,
): void {
  if (owner.parent) runConstructor(evaluator, owner.parent, instance, args, origin);
  const own = constructorOf(owner);
  for (const parameter of own?.parameters ?? []) {
    if (!ts.isParameterPropertyDeclaration(parameter, parameter.parent)) continue;
    const value = origin.scope?.find(parameter.name.text)?.value;
    if (value) instance.members.set(parameter.name.text, member(value));
  }
  setFields(evaluator, owner, instance, instance);
}

function constructorOf({ node }: ClassValue): ts.ConstructorDeclaration | undefined {
  return node.members.filter(ts.isConstructorDeclaration).find((each) => each.body);
}

function runConstructor(
  evaluator: Evaluator,
  owner: Value,
  instance: ObjectValue,
  args: Value[],
  origin: Origin,
): void {
  const [, schema] = args;
  if (isMoleculerService(owner) && schema && !isNullish(schema))
    evaluator.registrations.push({ site: origin.node, schema, instance });
  if (owner.kind !== "class") return;
  const node = constructorOf(owner);
  if (!node) {
    evaluator.stack.push(owner.node);
    initialize(evaluator, owner, instance, args, origin);
    evaluator.stack.pop();
    return;
  }
  const setUp = (scope: Scope) => initialize(evaluator, owner, instance, [], { node, scope });
  callFunction(
    evaluator,
    { kind: "function", node, scope: owner.scope, owner },
    args,
    origin,
    instance,
    owner.parent ? undefined : setUp,
  );
}
