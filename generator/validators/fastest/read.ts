import type { Shape } from "../../contracts/shape";
import { keyword, unionOf } from "../../contracts/shape-builders";
import { membersOf } from "../../contracts/shape-queries";
import { isIncomplete } from "../../evaluate/plain";
import { limits } from "../../support/limits";
import { withRuleConstraints } from "./constraints";
import { readArray, readObject, readRecord, readTuple } from "./containers";
import { expandRule, isRecord, type Rule } from "./rule";
import { literalsOf, type RuleReader, readValues, scalarReaders } from "./scalars";
import {
  anyValue,
  chargeForTexts,
  fallBack,
  mayBeOn,
  type RuleValue,
  report,
  type Site,
  wholeList,
} from "./site";

/** A rule's values other than `null` and `undefined`, and the rule itself if it is one that we know. */
export function readCore(written: unknown, site: Site): { shape: Shape; rule?: Rule } {
  const { reading } = site;
  const giveUp = (why: string) => ({ shape: fallBack(site, why, anyValue) });
  if (reading.budget <= 0) {
    report(
      { ...site, path: "" },
      `has over ${limits.typeSize} parts, and the rest are untyped. Split it up.`,
    );
    return { shape: anyValue };
  }
  reading.budget--;
  chargeForTexts(site, isRecord(written) ? Object.keys(written) : [written].flat());
  if (reading.ancestors.length >= limits.typeDepth) return giveUp(`is nested over ${limits.typeDepth} deep`);
  if (reading.ancestors.includes(written) && typeof written === "object") return giveUp("contains itself");
  const rule = expandRule(written);
  if (typeof rule === "string") return giveUp(rule);
  const reader = readers.get(rule.type);
  if (!reader) return giveUp(`has the type ${JSON.stringify(rule.type.slice(0, 60))}, which is not built in`);
  reading.ancestors.push(written);
  const shape = reader(rule, site);
  reading.ancestors.pop();
  return { shape: reading.isInput ? withRuleConstraints(shape, rule) : shape, rule };
}

/** A rule with its modifiers: `optional`, `nullable` and `default`. */
export function readValue(written: unknown, site: Site): RuleValue {
  const { shape, rule } = readCore(written, site);
  const expanded = rule ?? expandRule(written);
  const known: Rule = typeof expanded === "string" ? { type: "" } : expanded;
  const { isInput } = site.reading;
  let optional = known.type === "forbidden" || mayBeOn(known, "optional", site);
  let nullable = mayBeOn(known, "nullable", site);
  // An alias, or keys that could not be read, may hold `optional`. Only an annotation can say that they do not.
  if (!rule || (isIncomplete(rule) && !("optional" in rule))) {
    const isAnnotated = site.annotation.narrow() !== undefined;
    if (rule && !isAnnotated)
      report(site, "has keys that cannot be read, and is typed as optional. Write `optional` out.");
    optional ||= !isAnnotated || site.annotation.admits("undefined");
    nullable ||= site.annotation.admits("null");
  }
  if (known.default != null) optional = isInput;
  // A default is not validated, so it need not be of the rule's type.
  const members = [shape, ...(isInput ? [] : literalsOf([known.default]))];
  if (optional && membersOf(shape).includes(anyValue)) return { shape: keyword("unknown"), optional };
  if ((optional && !known.$$neverNull) || nullable) members.push(keyword("null"));
  if (optional) members.push(keyword("undefined"));
  const [usual] = isInput ? literalsOf([known.default]) : [];
  return { shape: unionOf(members), optional, ...(usual?.kind === "literal" && { default: usual.value }) };
}

const readMulti: RuleReader = (rule, site) => {
  const rules = wholeList(rule.rules);
  if (!rules || rules.length > site.reading.budget)
    return fallBack(site, "has a list of rules that cannot be read", anyValue);
  const members = rules.map((member) => readCore(member, site).shape);
  return members.includes(anyValue) ? anyValue : unionOf(members);
};

const readEqual: RuleReader = ({ field, value }, site) => {
  if (!field) return readValues([value], site);
  const { siblings } = site;
  if (typeof field === "string" && siblings && Object.hasOwn(siblings, field))
    return readCore(siblings[field], site).shape;
  return site.annotation.narrow() ?? anyValue;
};

const readers = new Map<string, RuleReader>(
  Object.entries({
    ...scalarReaders,
    object: readObject,
    array: readArray,
    tuple: readTuple,
    record: readRecord,
    multi: readMulti,
    equal: readEqual,
  }),
);
