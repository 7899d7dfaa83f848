import type { Shape } from "../../contracts/shape";
import { arrayOf, globalType, keyword, objectOf, unionOf } from "../../contracts/shape-builders";
import { membersOf } from "../../contracts/shape-queries";
import { isIncomplete, Opaque } from "../../evaluate/plain";
import { withRuleConstraints } from "./constraints";
import { expandRule, isRecord, passesNull, type Rule } from "./rule";
import { literalsOf } from "./scalars";
import { anyValue, wholeList } from "./site";

const [string, number, boolean] = [keyword("string"), keyword("number"), keyword("boolean")];
const [unknown, date] = [keyword("unknown"), globalType("Date")];
const numeric: Shape = { kind: "template", texts: ["", ""], spans: [number] };
/** Accepts what `anyValue` does, but the handler gets something else, so its annotation is no guide for callers. */
const converted = globalType("NonNullable", keyword("any"));
const mostRules = 5000;

/**
 * All that a fastest-validator schema may let through, and perhaps more. A contract is narrower on purpose
 * (`convert` on a string takes any object too), so a value outside the contract proves nothing, and one outside
 * this shape does. An object that rejects other keys has an index signature of `never`.
 *
 * `defaults` is the validator's option of that name: modifiers for every rule of a type.
 */
export function acceptedShape(schema: unknown, defaults: unknown): Shape {
  let budget = mostRules;
  const expand = (written: unknown): Rule | undefined => {
    const rule = budget-- > 0 ? expandRule(written) : "";
    if (typeof rule === "string" || isIncomplete(rule)) return undefined;
    const shared = isRecord(defaults) ? defaults[rule.type] : undefined;
    if (shared instanceof Opaque) return undefined;
    // A custom checker may take errors off the list as well as add them.
    return rule.custom ? undefined : { ...(shared as object), ...rule };
  };
  const value = (written: unknown, depth: number): Shape => {
    const rule = expandRule(written);
    if (typeof rule === "string" || isIncomplete(rule))
      return unionOf([converted, keyword("null"), keyword("undefined")]);
    const { optional, nullable, default: fallback } = expand(written) ?? rule;
    const mayBeAbsent = optional || fallback != null || rule.type === "forbidden";
    const extra = mayBeAbsent
      ? (["null", "undefined"] as const)
      : nullable || rule[passesNull]
        ? (["null"] as const)
        : [];
    return unionOf([core(written, depth), ...extra.map(keyword)]);
  };
  const core = (written: unknown, depth: number): Shape => {
    const rule = depth < 32 ? expand(written) : undefined;
    if (!rule) return converted;
    const inner = (part: unknown) => value(part, depth + 1);
    if (rule.type === "object") return objectShape(rule, inner);
    if (rule.type === "multi")
      return unionOf(wholeList(rule.rules)?.map((each) => core(each, depth + 1)) ?? [converted]);
    if (rule.type === "record")
      return { ...objectOf([]), indexes: [{ key: string, value: rule.value ? inner(rule.value) : unknown }] };
    if (rule.type === "tuple") {
      const elements = wholeList(rule.items)?.map((item) => ({ shape: inner(item) }));
      if (!elements) return arrayOf(unknown);
      return unionOf([
        { kind: "tuple", elements },
        { kind: "tuple", elements: [] },
      ]);
    }
    if (rule.type !== "array") return withRuleConstraints(scalarShape(rule), rule);
    const item = rule.items != null ? inner(rule.items) : (listed(rule.enum) ?? unknown);
    if (!rule.convert) return withRuleConstraints(arrayOf(item), rule);
    const single = membersOf(item).filter(
      (each) => each.kind !== "keyword" || !/^(?:null|undefined)$/.test(each.name),
    );
    return item === unknown ? converted : unionOf([arrayOf(item), ...single]);
  };
  const isFieldMap = isRecord(schema) && schema.$$root !== true;
  if (!isFieldMap) return core(schema, 0);
  return core({ type: "object", props: schema, ...("$$strict" in schema && { strict: schema.$$strict }) }, 0);
}

function objectShape(rule: Rule, read: (rule: unknown) => Shape): Shape {
  const props = rule.properties || rule.props;
  if (!isRecord(props)) return { ...objectOf([]), indexes: [{ key: string, value: unknown }] };
  const fields = Object.keys(props)
    .filter((name) => !name.startsWith("$$"))
    .map((name) => ({ name, shape: read(props[name]) }));
  const others = isIncomplete(props) ? unknown : rule.strict === true ? keyword("never") : undefined;
  return { ...objectOf(fields), ...(others && { indexes: [{ key: string, value: others }] }) };
}

function listed(values: unknown): Shape | undefined {
  const list = wholeList(values);
  const literals = list && literalsOf(list);
  return literals && literals.length === list.length ? unionOf(literals) : undefined;
}

function scalarShape(rule: Rule): Shape {
  switch (rule.type) {
    case "string": {
      if (rule.convert) return converted;
      const isSanitized = Object.keys(rule).some((key) => /^(?:trim|pad)|(?:lower|upper)case$/i.test(key));
      const values = wholeList(rule.enum);
      return (values && !isSanitized && listed(rule.empty ? [...values, ""] : values)) || string;
    }
    case "email":
    case "url":
    case "uuid":
    case "mac":
    case "luhn":
      return string;
    case "number":
      return rule.convert
        ? unionOf([number, numeric, boolean, keyword("bigint"), date, arrayOf(unknown)])
        : number;
    case "boolean":
      return rule.convert
        ? unionOf([boolean, ...literalsOf([0, 1, "0", "1", "true", "false", "on", "off"])])
        : boolean;
    case "date":
      return rule.convert ? unionOf([date, string, number, boolean, arrayOf(unknown)]) : date;
    case "enum":
      return listed(wholeList(rule.values)?.filter((each) => each !== null)) ?? converted;
    case "equal":
      return (rule.strict === true && !rule.field && listed([rule.value])) || converted;
    case "forbidden":
      return rule.remove ? converted : keyword("never");
    case "function":
      return { kind: "function", parameters: [], result: unknown };
    case "any":
      return anyValue;
    default:
      return converted;
  }
}
