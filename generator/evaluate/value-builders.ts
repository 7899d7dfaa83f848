import type { ArrayValue, Member, ObjectValue, Origin, Primitive, Unknown, Value } from "./value";
import { alternatives, isNullish } from "./value-queries";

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
