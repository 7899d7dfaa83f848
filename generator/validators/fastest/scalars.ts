import type { Shape } from "../../contracts/shape";
import { globalType, keyword, literal, unionOf } from "../../contracts/shape-builders";
import { isKeyword, membersOf } from "../../contracts/shape-queries";
import { Opaque } from "../../evaluate/plain";
import { isObjectLike, isPrimitive, isText } from "./annotation";
import type { Rule } from "./rule";
import { anyValue, chargeForTexts, fallBack, mayBeOn, type Site, wholeList } from "./site";

/** The type of a rule's values, leaving aside `null` and `undefined`. */
export type RuleReader = (rule: Rule, site: Site) => Shape;

const [string, number, boolean] = [keyword("string"), keyword("number"), keyword("boolean")];
const primitive = unionOf([string, number, boolean]);

export function literalsOf(values: unknown[]): Shape[] {
  return values.flatMap((value) =>
    typeof value === "string" ||
    typeof value === "boolean" ||
    (typeof value === "number" && Number.isFinite(value))
      ? [literal(value)]
      : [],
  );
}

/** The union of a rule's listed values. The validator compares by identity, so only primitives can match. */
export function readValues(values: unknown, site: Site, only?: "string"): Shape {
  const list = wholeList(values);
  const [widest, fits] = only ? [string, isText] : [primitive, isPrimitive];
  if (!list || list.some((value) => value instanceof Opaque))
    return fallBack(site, "has a list of values that cannot be read", widest, fits);
  if (list.length > site.reading.budget) return fallBack(site, "lists too many values", widest, fits);
  site.reading.budget -= list.length;
  chargeForTexts(site, list);
  return unionOf(literalsOf(list).filter(fits));
}

export function converts(rule: Rule, site: Site): boolean {
  return site.reading.isInput && mayBeOn(rule, "convert", site);
}

const sanitizers =
  `trim trimLeft trimRight padStart padEnd lowercase uppercase localeLowercase localeUppercase`.split(" ");

const readString: RuleReader = (rule, site) => {
  // Sanitizers run before the list is consulted, so a caller may send " Admin " for "admin".
  const isListed = rule.enum != null && !(site.reading.isInput && sanitizers.some((key) => rule[key]));
  if (!isListed) return converts(rule, site) ? primitive : string;
  const listed = readValues(rule.enum, site, "string");
  const text = mayBeOn(rule, "empty", site) ? unionOf([listed, literal("")]) : listed;
  return converts(rule, site) ? unionOf([text, ...membersOf(text).flatMap(spelledAlike)]) : text;
};

/** The numbers and booleans that `String` turns into this text. */
function spelledAlike(text: Shape): Shape[] {
  if (text.kind !== "literal") return isKeyword(text, "string") ? [primitive] : [];
  return literalsOf([Number(text.value), true, false].filter((value) => String(value) === text.value));
}

const readNumber: RuleReader = (rule, site) => {
  const exact = typeof rule.equal === "number" ? literal(rule.equal) : number;
  return converts(rule, site) ? unionOf([exact, string]) : exact;
};

const booleanSpellings = literalsOf([0, 1, "0", "1", "true", "false", "on", "off"]);

const globalClasses = new Set(
  `Date RegExp Error Buffer ArrayBuffer Uint8Array Uint16Array Uint32Array Int8Array Int16Array Int32Array
  Float32Array Float64Array`.split(/\s+/),
);

const readClass: RuleReader = ({ instanceOf }, site) => {
  const name = (instanceOf instanceof Opaque && instanceOf.name) || "";
  if (globalClasses.has(name)) return globalType(name);
  if (name !== "Map" && name !== "Set")
    return fallBack(site, "names a class", keyword("object"), isObjectLike);
  const args = name === "Map" ? [keyword("unknown"), keyword("unknown")] : [keyword("unknown")];
  return (
    site.annotation.narrow((member) => member.kind === "global" && member.name === name) ??
    globalType(name, ...args)
  );
};

const readObjectId: RuleReader = (rule, { reading, annotation }) => {
  const instance = annotation.narrow(isObjectLike) ?? keyword("object");
  if (reading.isInput || !rule.convert) return unionOf([string, instance]);
  return rule.convert === "hexString" ? string : instance;
};

const anyFunction: Shape = {
  kind: "function",
  parameters: [{ shape: keyword("any"), rest: true }],
  result: keyword("unknown"),
};

/** The rules that hold no other rule. */
export const scalarReaders: Record<string, RuleReader> = {
  ...Object.fromEntries(
    ["email", "url", "uuid", "mac", "luhn", "currency"].map((type) => [type, () => string]),
  ),
  string: readString,
  number: readNumber,
  boolean: (rule, site) => (converts(rule, site) ? unionOf([boolean, ...booleanSpellings]) : boolean),
  date: (rule, site) => unionOf([globalType("Date"), ...(converts(rule, site) ? [string, number] : [])]),
  enum: (rule, site) => readValues(rule.values, site),
  any: (_, site) => site.annotation.narrow() ?? anyValue,
  custom: (_, site) => fallBack(site, "is checked by a function", anyValue),
  forbidden: (rule, site) => (site.reading.isInput && rule.remove ? anyValue : keyword("never")),
  function: (_, site) => site.annotation.narrow((member) => member.kind === "function") ?? anyFunction,
  class: readClass,
  objectID: readObjectId,
};
