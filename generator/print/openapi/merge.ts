import type { Json } from "../../contracts/endpoint";

import { isRecord } from "../../support/records";

/**
 * Merges a user's OpenAPI over ours. Objects merge by key and `parameters` by name and place. A `schema` or a
 * `$ref` is taken whole, since a blend of two would mean neither.
 */
export function mergeOver(ours: Json, theirs: Json): Json {
  if ("$ref" in theirs) return theirs;
  const merged = new Map(Object.entries(ours));
  for (const [key, value] of Object.entries(theirs)) {
    const below = merged.get(key);
    if (key === "parameters" && Array.isArray(below) && Array.isArray(value))
      merged.set(key, mergeParameters(below, value.filter(isRecord)));
    else if (value !== undefined)
      merged.set(
        key,
        key !== "schema" && isRecord(below) && isRecord(value) ? mergeOver(below, value) : value,
      );
  }
  return Object.fromEntries(merged);
}

function mergeParameters(ours: Json[], theirs: Json[]): Json[] {
  const keyOf = (each: Json) => `${each.in} ${String(each.name).replace(/\[\]$/, "")} ${each.$ref}`;
  const merged = new Map(ours.map((each) => [keyOf(each), each]));
  for (const each of theirs) merged.set(keyOf(each), mergeOver(merged.get(keyOf(each)) ?? {}, each));
  return [...merged.values()];
}
