import { incomplete, isIncomplete, Opaque } from "../../evaluate/plain";

/** A rule in its long form: `{ type: "string", optional: true }`. */
export type Rule = Record<string, unknown> & { type: string };

export function isRecord(data: unknown): data is Record<string, unknown> {
  return typeof data === "object" && data !== null && !Array.isArray(data) && !(data instanceof Opaque);
}

/** The long form of any way to write a rule, or the end of a sentence that says why it has none. */
export function expandRule(written: unknown, depth = 0): Rule | string {
  if (typeof written === "string") return expandShorthand(written);
  if (written instanceof Opaque || depth > 16) return "cannot be read without running the code";
  if (Array.isArray(written)) return expandList(written, depth);
  if (!isRecord(written)) return "is not a rule";
  if (written.$$type) {
    const { $$type, ...props } = written;
    const head = expandRule($$type, depth + 1);
    return typeof head === "string" ? head : { ...head, props };
  }
  if (typeof written.type === "string") return { ...written, type: written.type };
  return written.type instanceof Opaque || isIncomplete(written)
    ? "has a type that cannot be read without running the code"
    : 'has no `type` (a nested object needs `type: "object"` and `props`, or `$$type`)';
}

/** `"string[]|optional|min:1"`. Flags belong to the outermost array. */
function expandShorthand(text: string): Rule | string {
  const [head = "", ...flags] = text.split("|").map((part) => part.trim());
  const entries = flags.map((flag): [string, unknown] => {
    const colon = flag.indexOf(":");
    if (colon >= 0) return [flag.slice(0, colon).trim(), shorthandValue(flag.slice(colon + 1).trim())];
    return flag.startsWith("no-") ? [flag.slice(3), false] : [flag, true];
  });
  const base = head.endsWith("[]") ? { type: "array", items: head.slice(0, -2) } : { type: head };
  const rule = { ...base, ...Object.fromEntries(entries) };
  return typeof rule.type === "string" ? rule : "is not a rule";
}

function shorthandValue(text: string): unknown {
  if (text === "true" || text === "false") return text === "true";
  return Number.isNaN(Number(text)) ? text : Number(text);
}

/** A list is a `multi` that is optional, or nullable, only if every member is. */
function expandList(rules: unknown[], depth: number): Rule | string {
  if (rules.length === 0 && !isIncomplete(rules)) return "is an empty list of rules";
  const members = rules.map((member) => expandRule(member, depth + 1));
  const shared = (key: string) => {
    const values = members.map((member) =>
      typeof member === "string" || (incomplete in member && !(key in member)) ? unread : member[key],
    );
    if (values.some((value) => value !== true && !(value instanceof Opaque))) return false;
    return values.every((value) => value === true) || unread;
  };
  return { type: "multi", rules, optional: shared("optional"), nullable: shared("nullable") };
}

const unread = new Opaque("unknown");

/** Marks a rule whose contract leaves out the `null` that its validator lets through. */
export const passesNull = "~passesNull";
