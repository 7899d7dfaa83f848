import type { AnyZod } from "./dialect";

/**
 * Whether any schema or check inside `root` passes the test. `partsOf` gives a definition's values, or
 * `undefined` for what is not a schema.
 */
export function somePart(
  root: AnyZod,
  partsOf: (node: AnyZod) => unknown[] | undefined,
  test: (node: AnyZod) => boolean,
): boolean {
  const seen = new Set<unknown>();
  const pending = [root];
  while (pending.length > 0) {
    const node = pending.pop();
    if (seen.has(node)) continue;
    // A getter or `z.lazy` that builds a new schema each time has no end.
    if (seen.size > 10_000) return true;
    seen.add(node);
    const parts = partsOf(node);
    if (!parts) continue;
    if (test(node)) return true;
    pending.push(...parts.flat());
  }
  return false;
}
