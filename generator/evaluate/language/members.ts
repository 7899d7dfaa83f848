import { ts } from "../../load/compiler";
import type { Evaluator } from "../evaluator";
import type { ClassValue, External, FunctionValue, Member, ObjectValue, Origin, Value } from "../value";
import { asObject, choice, member, primitive, unknown, unknownFrom } from "../value-builders";
import { alternatives, isNullish, keyOf } from "../value-queries";
import { callValue } from "./calls";

export function readMember(evaluator: Evaluator, holder: Value, name: Value | string, origin: Origin): Value {
  const key = typeof name === "string" ? name : keyOf(name);
  if (key === undefined) return unknownFrom(origin, holder, name as Value);
  const absent = (gaps: Value[]) =>
    gaps.length > 0 ? unknownFrom(origin, ...gaps) : primitive(undefined, origin);
  switch (holder.kind) {
    case "choice":
      return choice(
        holder.options.map((option) => readMember(evaluator, option, key, origin)),
        origin,
      );
    case "external":
      return evaluator.modules.declaredConstant(externalMember(holder, key, origin));
    case "namespace":
      return evaluator.modules.exported(holder.file, key, origin);
    case "object": {
      const found =
        holder.members.get(key) ?? (holder.instanceOf && inherited(holder.instanceOf, "prototype", key));
      if (found) return throughGetter(evaluator, found.value, holder, origin);
      if (key === "constructor" && holder.instanceOf) return holder.instanceOf;
      const base = holder.instanceOf && baseOf(holder.instanceOf);
      return absent(base ? [base] : holder.gaps);
    }
    case "class": {
      const found = inherited(holder, "statics", key);
      if (found) return throughGetter(evaluator, found.value, holder, origin);
      return key === "name" && holder.node.name ? primitive(holder.node.name.text, origin) : unknown(origin);
    }
    case "array":
      if (holder.gaps.length > 0) return absent(holder.gaps);
      if (key === "length") return primitive(holder.items.length, origin);
      return /^\d+$/.test(key) ? (holder.items[Number(key)] ?? absent([])) : unknown(origin);
    case "primitive": {
      if (isNullish(holder)) return absent([]);
      const part: unknown = Object(holder.value)[key];
      return typeof part === "function"
        ? unknown(origin)
        : primitive(part as string | number | undefined, origin);
    }
    default:
      return unknownFrom(origin, holder);
  }
}

function externalMember(parent: External, key: string, { node, scope }: Origin): External {
  const path = parent.path ? `${parent.path}.${key}` : key === "default" ? "" : key;
  return { kind: "external", module: parent.module, typings: parent.typings, path, parent, key, node, scope };
}

/** A class and its ancestors in the project, nearest first. */
export function lineageOf(value: ClassValue): ClassValue[] {
  return value.parent?.kind === "class" ? [value, ...lineageOf(value.parent)] : [value];
}

/** The ancestor that is not one of the project's classes, if there is one. */
export function baseOf(value: ClassValue): Value | undefined {
  return lineageOf(value).at(-1)?.parent;
}

export function inherited(value: ClassValue, side: "prototype" | "statics", key: string): Member | undefined {
  return lineageOf(value)
    .map((each) => (side === "statics" ? each.statics.members : each.prototype).get(key))
    .find(Boolean);
}

function throughGetter(evaluator: Evaluator, value: Value, self: Value, origin: Origin): Value {
  return value.kind === "function" && ts.isGetAccessor(value.node)
    ? callValue(evaluator, value, [], origin, self)
    : value;
}

/** The members that a spread would copy, at a cost in steps. */
export function enumerate(evaluator: Evaluator, value: Value): ObjectValue {
  const object = asObject(value);
  const limit = evaluator.overlong(object.members.size, value);
  return limit ? asObject(limit) : object;
}

/** A getter in an object literal. It is run when first read, since it may name what is still being defined. */
export function getterMember(evaluator: Evaluator, getter: FunctionValue, self: Value): Member {
  let value: Value | undefined;
  return {
    node: getter.node,
    scope: getter.scope,
    get value() {
      if (value) return value;
      value = unknown(getter);
      value = evaluator.afresh(getter, () => callValue(evaluator, getter, [], getter, self));
      return value;
    },
  };
}

/** Sets a member; with none given, deletes it. */
export function writeMember(
  evaluator: Evaluator,
  holder: Value,
  name: Value | string,
  added: Member | undefined,
): void {
  if (holder.kind === "choice") {
    for (const option of holder.options) evaluator.inDoubt(() => writeMember(evaluator, option, name, added));
    return;
  }
  const target = holder.kind === "class" ? holder.statics : holder;
  const key = typeof name === "string" ? name : keyOf(name);
  if ("born" in target && evaluator.isFrozen(target.born)) return;
  if (target.kind === "array") markEscaped(target, added ?? target);
  if (target.kind !== "object") return;
  if (key === undefined) {
    if (added) markEscaped(target, added);
  } else if (!evaluator.isCertain(target.born)) {
    const origin = added ?? target.members.get(key) ?? target;
    const values = [target.members.get(key), added].map(
      (each) => each?.value ?? primitive(undefined, origin),
    );
    target.members.set(key, member(choice(values, origin), origin));
  } else if (added) target.members.set(key, added);
  else target.members.delete(key);
}

/** Notes that code which we cannot follow may have added to an object or an array. */
export function markEscaped(value: Value, origin: Origin): void {
  for (const each of alternatives(value)) {
    const isOpen = each.kind === "array" || (each.kind === "object" && !each.instanceOf);
    if (isOpen && !each.gaps.some((gap) => gap.node === origin.node)) each.gaps.push(unknown(origin));
  }
}
