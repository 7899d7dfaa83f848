import type { Member, Value } from "../../evaluate/value";
import { asObject } from "../../evaluate/value-builders";
import { alternatives, own, truthOf, valuesIn } from "../../evaluate/value-queries";

/** One schema may be used under many paths, and a large one under too many. */
const mostSteps = 20_000;

/**
 * The dotted paths of the fields that coerce to a date. Zod 3 gives `z.coerce.date()` the type of
 * `z.date()`, so only the expression tells them apart.
 */
export function coercedDates(schemas: Member[]): Set<string> {
  const found = new Set<string>();
  const pending = schemas.map(({ value }) => ({ value, path: [] as string[] }));
  for (const { value: whole, path } of pending) {
    if (pending.length > mostSteps) break;
    const enter = (value: Value | undefined, ...steps: string[]) =>
      value && pending.push({ value, path: [...path, ...steps] });
    for (const value of alternatives(whole)) {
      if (value.kind === "external") {
        const option = value.args?.[0] && own(asObject(value.args[0]), "coerce");
        if (
          /\bcoerce\.date\(\)$/.test(value.path) ||
          (/\bdate\(\)$/.test(value.path) && option && truthOf(option))
        )
          found.add(path.join("."));
        for (const part of [value.parent, ...(value.args ?? [])]) enter(part);
      } else if (value.kind === "object") {
        for (const [key, member] of value.members) enter(member.value, key);
        for (const gap of value.gaps) if (gap !== value) enter(gap);
      } else if (value.kind === "array") for (const item of value.items) enter(item);
    }
  }
  return found;
}

/** The keys whose schema takes more than its input type says, as Zod 3's `z.coerce.number()` does. The root is `""`. */
export function lenientKeys(roots: Value[]): Set<string> {
  const keys = new Set<string>();
  const seen = new Map<Value, Set<string>>();
  const pending = roots.map((value): [Value, string] => [value, ""]);
  for (const [value, key] of pending) {
    if (seen.get(value)?.has(key)) continue;
    seen.set(value, (seen.get(value) ?? new Set<string>()).add(key));
    const isLenient =
      value.kind === "external"
        ? /\b(?:coerce|catch|fallback)\b/.test(value.path)
        : own(value, "coerce")?.kind === "primitive";
    if (isLenient) keys.add(key);
    if (value.kind !== "object") for (const part of valuesIn(value)) pending.push([part, key]);
    else {
      for (const [name, each] of value.members) pending.push([each.value, name]);
      for (const gap of value.gaps) pending.push([gap, key]);
    }
  }
  return keys;
}
