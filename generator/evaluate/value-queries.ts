import { ts } from "../load/compiler";
import { packageNameOf } from "../support/paths";
import type { External, Primitive, Unknown, Value } from "./value";
import { asArray, asObject } from "./value-builders";

export function alternatives(value: Value): Value[] {
  return value.kind === "choice" ? value.options : [value];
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

/** What Moleculer does wherever it takes one thing or a list of them. */
export function oneOrMany(value: Value | undefined): Value[] {
  if (value === undefined || isNullish(value)) return [];
  if (!alternatives(value).some((each) => each.kind === "array")) return [value];
  const { items, gaps } = asArray(value);
  return [...items, ...gaps];
}

/** An own member's value, without getters or inheritance. */
export function own(object: Value | undefined, key: string): Value | undefined {
  return object && object.kind !== "primitive" ? asObject(object).members.get(key)?.value : undefined;
}

/** The first fault in a value, in what it holds, or in the arguments of the package calls that made it. */
export function findFault(root: Value): Unknown | undefined {
  const seen = new Set([root]);
  for (const value of seen) {
    if (value.kind === "unknown" && value.fault) return value;
    for (const part of valuesIn(value)) seen.add(part);
  }
  return undefined;
}

export function valuesIn(value: Value): Value[] {
  if (value.kind === "object")
    return [...[...value.members.values()].map((each) => each.value), ...value.gaps];
  if (value.kind === "array") return [...value.items, ...value.gaps];
  if (value.kind === "external") return [...(value.parent ? [value.parent] : []), ...(value.args ?? [])];
  return value.kind === "choice" ? value.options : [];
}
