import { ts } from "../load/compiler";
import { packageNameOf } from "../support/paths";
import type { ArrayValue, External, Member, ObjectValue, Origin, Primitive, Unknown, Value } from "./value";

export function primitive(value: Primitive["value"], { node, scope }: Origin): Primitive {
  return { kind: "primitive", value, node, scope };
}

export function unknown({ node, scope }: Origin, fault?: Unknown["fault"]): Unknown {
  return { kind: "unknown", node, scope, ...(fault && { fault }) };
}

/** Unknown because of `causes`. A fault among them is passed on, so that a warning can point at its root. */
export function unknownFrom(origin: Origin, ...causes: Value[]): Unknown {
  return (
    causes.find((cause): cause is Unknown => cause.kind === "unknown" && cause.fault !== undefined) ??
    unknown(origin)
  );
}

export function member(value: Value, { node, scope }: Origin = value): Member {
  return { value, node, scope };
}

export function newObject(
  { node, scope }: Origin,
  entries: Iterable<[string, Member]> = [],
  born = 0,
): ObjectValue {
  return { kind: "object", members: new Map(entries), gaps: [], born, node, scope };
}

export function newArray({ node, scope }: Origin, items: Value[], born = 0): ArrayValue {
  return { kind: "array", items, gaps: [], born, node, scope };
}

export function alternatives(value: Value): Value[] {
  return value.kind === "choice" ? value.options : [value];
}

const mostAlternatives = 32;

export function choice(values: Value[], origin: Origin): Value {
  const distinct = new Map(
    values.flatMap(alternatives).map((each) => [each.kind === "primitive" ? each.value : each, each]),
  );
  const options = [...distinct.values()];
  if (options.length > mostAlternatives) return unknown(origin);
  if (options.length < 2) return options[0] ?? primitive(undefined, origin);
  return { kind: "choice", options, node: origin.node, scope: origin.scope };
}

export function isNullish(value: Value | undefined): boolean {
  return (
    value === undefined || (value.kind === "primitive" && (value.value === undefined || value.value === null))
  );
}

export function isExactly(value: Value | undefined, wanted: Primitive["value"]): boolean {
  return value === undefined ? wanted === undefined : value.kind === "primitive" && value.value === wanted;
}

export function textOf(value: Value | undefined): string | undefined {
  return value?.kind === "primitive" && typeof value.value === "string" ? value.value : undefined;
}

/** The value as a property key, if it is known. */
export function keyOf(value: Value): string | undefined {
  return value.kind === "primitive" ? String(value.value) : undefined;
}

/** Whether an external is surely an object or a function: an import, an instance or a Zod schema. */
function isObjectLike(value: External): boolean {
  if (ts.isNewExpression(value.node) || packageNameOf(value.module) === "zod") return true;
  return value.module !== "globalThis" && /^\w*$|^ZodParams\(\)\.\w+$/.test(value.path);
}

/** `true`, `false`, or `undefined` where only the running program can tell. */
export function truthOf(value: Value): boolean | undefined {
  return decide(value, (each) => (each.kind === "primitive" ? Boolean(each.value) : true));
}

/** Applies a test to each alternative, and answers only if all can be tested and agree. */
export function decide<Answer>(value: Value, test: (each: Value) => Answer): Answer | undefined {
  const answers = new Set(
    alternatives(value).map((each) =>
      each.kind === "unknown" || (each.kind === "external" && !isObjectLike(each)) ? undefined : test(each),
    ),
  );
  return answers.size === 1 ? [...answers][0] : undefined;
}

/**
 * Any value seen as an object. Alternatives become one object whose members are choices, and what cannot
 * be read becomes a gap.
 */
export function asObject(value: Value): ObjectValue {
  if (value.kind === "object") return value;
  if (value.kind === "class") return value.statics;
  if (value.kind === "namespace") return value.exports();
  const object = newObject(value);
  if (value.kind === "choice") {
    const options = value.options.map(asObject);
    for (const [key, first] of options.flatMap((option) => [...option.members])) {
      if (object.members.has(key)) continue;
      const values = options.map((option) => option.members.get(key)?.value ?? primitive(undefined, value));
      object.members.set(key, member(choice(values, first), first));
    }
    object.gaps = options.flatMap((option) => option.gaps);
  } else if (value.kind === "array") {
    for (const [index, item] of value.items.entries()) object.members.set(String(index), member(item));
    object.gaps = [...value.gaps];
  } else if (value.kind !== "primitive" && value.kind !== "function") object.gaps.push(value);
  return object;
}

/** Any value seen as a list. An item that only some alternatives have may also be `undefined`. */
export function asArray(value: Value): ArrayValue {
  if (value.kind === "array") return value;
  const array = newArray(value, []);
  if (value.kind === "choice") {
    const options = value.options.map(asArray);
    const longest = Math.max(...options.map((option) => option.items.length));
    for (let index = 0; index < longest; index++) {
      array.items.push(
        choice(
          options.map((option) => option.items[index] ?? primitive(undefined, value)),
          value,
        ),
      );
    }
    array.gaps = options.flatMap((option) => option.gaps);
  } else if (!isNullish(value)) array.gaps.push(value);
  return array;
}

/** What Moleculer does wherever it takes one thing or a list of them. */
export function oneOrMany(value: Value | undefined): Value[] {
  if (value === undefined || isNullish(value)) return [];
  if (!alternatives(value).some((each) => each.kind === "array")) return [value];
  const { items, gaps } = asArray(value);
  return [...items, ...gaps];
}

/** An own member's value, without getters or inheritance. */
export function own(object: Value | undefined, key: string): Value | undefined {
  return object && asObject(object).members.get(key)?.value;
}

/** The first fault in a value, in what it holds, or in the arguments of the package calls that made it. */
export function findFault(root: Value): Unknown | undefined {
  const seen = new Set([root]);
  for (const value of seen) {
    if (value.kind === "unknown" && value.fault) return value;
    for (const part of partsOf(value)) seen.add(part);
  }
  return undefined;
}

export function partsOf(value: Value): Value[] {
  if (value.kind === "object")
    return [...[...value.members.values()].map((each) => each.value), ...value.gaps];
  if (value.kind === "array") return [...value.items, ...value.gaps];
  if (value.kind === "external") return [...(value.parent ? [value.parent] : []), ...(value.args ?? [])];
  return value.kind === "choice" ? value.options : [];
}
