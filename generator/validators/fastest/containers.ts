import type { Field, Shape } from "../../contracts/shape";
import {
  arrayOf,
  keyword,
  objectOf,
  optionalField,
  recordOf,
  unionOf,
  withOtherKeys,
} from "../../contracts/shape-builders";
import { isKeyword, membersOf } from "../../contracts/shape-queries";
import { isIncomplete, Opaque } from "../../evaluate/plain";
import { isList, isObjectLike } from "./annotation";
import { readCore, readValue } from "./read";
import { isRecord, type Rule } from "./rule";
import { converts, readValues } from "./scalars";
import { anyValue, chargeForTexts, fallBack, report, type Site, wholeList } from "./site";

/** Only `object` takes a value of an interface type; only an index signature lets a result be read. */
function vagueObject({ annotation, reading }: Site): Shape {
  return (
    annotation.narrow(isObjectLike) ?? (reading.isInput ? keyword("object") : recordOf(keyword("unknown")))
  );
}

export function readObject(rule: Rule, site: Site): Shape {
  const props = rule.properties || rule.props;
  if (!props) return vagueObject(site);
  if (!isRecord(props))
    return fallBack(site, "has `props` that cannot be read", vagueObject(site), isObjectLike);
  const declared = site.annotation.fields();
  const names = Object.keys(props).filter((name) => !name.startsWith("$$"));
  chargeForTexts(site, Object.keys(props));
  const kept = names.slice(0, Math.max(site.reading.budget, 1));
  const fields = kept.map((name): Field => {
    const path = site.path ? `${site.path}.${name}` : name;
    const { doc } = declared.get(name) ?? {};
    const annotation = site.annotation.field(declared.get(name));
    const { optional, ...value } = readValue(props[name], { ...site, path, annotation, siblings: props });
    return { name, ...value, ...(optional && { optional }), ...(doc && { doc }) };
  });
  const isPartial = isIncomplete(props) || kept.length < names.length;
  const isStrict = Boolean(rule.strict) && !(rule.strict instanceof Opaque) && !isPartial;
  if (isStrict && fields.length === 0 && rule.strict !== "remove") return recordOf(keyword("never"));
  for (const [name, field] of isStrict ? [] : declared) {
    if (!Object.hasOwn(props, name)) fields.push(optionalField(field));
  }
  if (isPartial && declared.size === 0) {
    report(
      site,
      "has keys that cannot be read, so any other key is accepted. Write them out, or annotate the handler's params.",
    );
  }
  if (fields.length === 0)
    return vagueObject(isStrict ? { ...site, annotation: site.annotation.field(undefined) } : site);
  // A bare `Record<string, any>` annotation names nothing, and must not switch off the check for typos.
  const isOpen = declared.size > 0 ? !isStrict && site.annotation.hasIndex() : isPartial;
  if (!isOpen) return objectOf(fields);
  return withOtherKeys(objectOf(fields), keyword(site.reading.isInput ? "any" : "unknown"));
}

export function readArray(rule: Rule, site: Site): Shape {
  const itemSite = { ...site, path: `${site.path}[]`, annotation: site.annotation.items() };
  let item: Shape | undefined;
  if (rule.items != null) item = readValue(rule.items, itemSite).shape;
  if (rule.enum != null) item = listedItems(rule.enum, item, itemSite);
  const list = item ? arrayOf(item) : (site.annotation.narrow(isList) ?? arrayOf(keyword("unknown")));
  if (!converts(rule, site)) return list;
  const single = membersOf(item ?? itemSite.annotation.narrow() ?? anyValue)
    .map((member) => (isKeyword(member, "unknown") ? anyValue : member))
    .filter((member) => !isList(member) && !isKeyword(member, "null", "undefined"));
  return single.includes(anyValue) ? anyValue : unionOf([list, ...single]);
}

/** An array's `enum` and its `items` must both accept an item. */
function listedItems(values: unknown, item: Shape | undefined, site: Site): Shape {
  const listed = readValues(values, site);
  const members = [...membersOf(listed), ...(wholeList(values)?.includes(null) ? [keyword("null")] : [])];
  if (!item) return unionOf(members);
  const allowed = new Set<string>(
    membersOf(item).map((each) => (each.kind === "keyword" ? each.name : each.kind)),
  );
  if (!["string", "number", "boolean"].some((name) => allowed.has(name))) {
    return allowed.has("literal") ? item : unionOf(members);
  }
  const fits = (member: Shape) => {
    if (member.kind === "literal") return allowed.has(typeof member.value) || allowed.has("literal");
    return member.kind !== "keyword" || allowed.has(member.name);
  };
  return unionOf(members.filter(fits));
}

export function readTuple(rule: Rule, site: Site): Shape {
  const anyList = arrayOf(keyword("unknown"));
  if (rule.items == null) return site.annotation.narrow(isList) ?? anyList;
  const items = wholeList(rule.items);
  if (!items || items.length > site.reading.budget)
    return fallBack(site, "has `items` that cannot be read", anyList, isList);
  const elements = items.map((item, index) => ({
    shape: readValue(item, {
      ...site,
      path: `${site.path}[${index}]`,
      annotation: site.annotation.items(index),
    }).shape,
  }));
  const tuple: Shape = { kind: "tuple", elements };
  return rule.empty === false ? tuple : unionOf([tuple, { kind: "tuple", elements: [] }]);
}

export function readRecord(rule: Rule, site: Site): Shape {
  const annotated = rule.key || rule.value ? undefined : site.annotation.narrow(isObjectLike);
  if (annotated) return annotated;
  const keySite = { ...site, path: `${site.path}[key]`, annotation: site.annotation.field(undefined) };
  const keys = membersOf(readCore(rule.key || "string", keySite).shape);
  const before = site.reading.budget;
  const { shape } = readValue(rule.value || "any", { ...keySite, annotation: site.annotation.values() });
  const names = keys.flatMap((key) =>
    key.kind === "literal" && typeof key.value === "string" ? [key.value] : [],
  );
  // Each listed key repeats the value's type, so nested records would grow exponentially.
  const cost = names.length * (before - site.reading.budget);
  if (names.length === 0 || keys.some((key) => key.kind !== "literal") || cost > site.reading.budget)
    return recordOf(shape);
  site.reading.budget -= cost;
  return objectOf(names.map((name) => ({ name, shape, optional: true })));
}
