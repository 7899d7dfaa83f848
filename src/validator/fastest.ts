import type { Issue, Outcome } from "../params/parser";

type Verdict = true | Issue[];
export type FastestCheck = (value: unknown, options: { meta: unknown }) => Verdict | Promise<Verdict>;

function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  // Not a comparison with Object.prototype, which differs in a test runner's sandbox.
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Copies plain objects and arrays. Streams, dates and other instances stay as they are. */
function copyData(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (!Array.isArray(value) && !isPlain(value)) return value;
  if (copies.has(value)) return copies.get(value);
  // Spreading keeps a `__proto__` key as data, and assigning to it then sets that own key.
  const copy: any = Array.isArray(value) ? value.slice() : { ...value };
  copies.set(value, copy);
  for (const key of Object.keys(copy)) copy[key] = copyData(copy[key], copies);
  return copy;
}

/** A copy in which no object stands twice, since Moleculer leaves the second out of what it tells other nodes. */
export function unshared<Rules>(rules: Rules, holders: unknown[] = []): Rules {
  if (holders.includes(rules)) return rules;
  const copy = (part: unknown) => unshared(part, [...holders, rules]);
  if (Array.isArray(rules)) return rules.map(copy) as Rules;
  return isPlain(rules)
    ? (Object.fromEntries(Object.entries(rules).map(([key, part]) => [key, copy(part)])) as Rules)
    : rules;
}

/** Rules that never look inside a value, however large it is. */
const isShallow = (rule: unknown) => typeof rule === "string" && /^(any|object|array)\s*(\||$)/.test(rule);

/** fastest-validator converts and fills in place, so it is given a copy of whatever its rules can reach. */
export function fastestParser(check: FastestCheck, rules: Record<string, unknown>) {
  const isRoot = rules.$$root === true || Array.isArray(rules);
  const reached = Object.keys(rules).filter((key) => !isShallow(rules[key]));
  function copyReached(params: unknown): unknown {
    if (isRoot || !isPlain(params)) return copyData(params, new Map());
    const copy = { ...params };
    for (const key of reached) {
      if (typeof copy[key] === "object") copy[key] = copyData(copy[key], new Map());
    }
    return copy;
  }
  return (params: unknown, meta?: unknown): Outcome | Promise<Outcome> => {
    const value = copyReached(params ?? {});
    const finish = (verdict: Verdict): Outcome => (verdict === true ? { value } : { issues: verdict });
    const verdict = check(value, { meta });
    return verdict instanceof Promise ? verdict.then(finish) : finish(verdict);
  };
}
