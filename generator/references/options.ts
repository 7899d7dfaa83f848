import type { Value } from "../evaluate/value";
import { asObject } from "../evaluate/value-builders";
import { alternatives, isNullish, own, textOf } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import { isFromPackage } from "../load/syntax";
import type { ServiceDefinition } from "../services/definitions";
import { entriesIn } from "../services/gateway/aliases";
import { optionsOfMixins } from "../services/mixins/database";
import { settledValue } from "./constants";
import { namesAt } from "./names";
import { located, type OptionReference, type Reference, type Sources } from "./reference";

/** The names in a service's options, and in those of its database mixins. */
export function optionReferences(service: ServiceDefinition): Reference[] {
  const services = [service];
  const named = <Kind extends string>(kind: Kind, value: Value | undefined) =>
    (value ? alternatives(value) : []).flatMap((each) => {
      const text = textOf(each);
      return text ? [{ kind, ...located(each.node), names: [text], services }] : [];
    });
  const cleaners = service.schemas.flatMap((mixin) =>
    entriesIn(optionsOfMixins.get(mixin)?.get("cache", "cacheCleanOnDeps")),
  );
  return [
    ...populateRules(service).flatMap((rule) => named("populate", own(rule, "action") ?? rule)),
    ...cleaners.flatMap((event) => named("subscription", event)),
    ...service.schemas.flatMap((schema) => dependenciesIn(own(schema, "dependencies"), services)),
    ...service.schemas.flatMap((schema) => hookKeysIn(own(schema, "hooks"), services)),
  ].filter(({ target }) => !isFromPackage(target));
}

/** moleculer-db's `populates`, and the `populate` of each of @moleculer/database's `fields`. */
function populateRules({ settings, schemas, open }: ServiceDefinition): Value[] {
  if (
    !open &&
    !schemas.some(
      (mixin) => mixin.kind === "external" && /moleculer-(?:db|accounts)|database/.test(mixin.module),
    )
  )
    return [];
  const valuesOf = (table: Value | undefined) =>
    table ? [...asObject(table).members.values()].map(({ value }) => value) : [];
  const fields = new Set(valuesOf(own(settings, "fields")));
  for (const field of fields)
    for (const inner of valuesOf(own(own(field, "items") ?? field, "properties"))) fields.add(inner);
  const rules = [
    ...valuesOf(own(settings, "populates")),
    ...[...fields].flatMap((field) => own(field, "populate") ?? []),
  ];
  return rules.filter((rule) => isNullish(own(rule, "handler")));
}

/** `"users"`, `"v2.users"` or `{ name: "users", version: 2 }`, alone or in a list. Of several versions, any will do. */
function dependenciesIn(list: Value | undefined, services: ServiceDefinition[]): OptionReference[] {
  return entriesIn(list).flatMap((entry) => {
    const name = own(entry, "name") ?? entry;
    const text = textOf(name);
    const versions = entriesIn(own(entry, "version"));
    const prefixes = versions.flatMap((each) =>
      each.kind === "primitive" ? `${typeof each.value === "number" ? "v" : ""}${each.value}.` : [],
    );
    if (!text || prefixes.length < versions.length) return [];
    const names = (prefixes.length > 0 ? prefixes : [""]).map((prefix) => prefix + text);
    return { kind: "dependency", ...located(name.node), names, services };
  });
}

/** One reference for each of `"create|update"`. */
function hookKeysIn(hooks: Value | undefined, services: ServiceDefinition[]): OptionReference[] {
  const members = ["before", "after", "error"].flatMap((stage) => {
    const table = own(hooks, stage);
    return table ? [...asObject(table).members] : [];
  });
  return members.flatMap(([key, { node }]) => {
    const { target, range } = located(keyNodeOf(node));
    const isSpelt = range.end - range.start === key.length;
    return [...key.matchAll(/[^|]+/g)].flatMap(({ 0: name, index }) => {
      const part = isSpelt
        ? { ...range, start: range.start + index, end: range.start + index + name.length }
        : range;
      return name === "*" ? [] : { kind: "hook-key" as const, target, range: part, names: [name], services };
    });
  });
}

/** What spells the key of a property. */
export function keyNodeOf(property: ts.Node): ts.Node {
  const key = ts.getNameOfDeclaration(property as ts.Declaration) ?? property;
  return ts.isComputedPropertyName(key) ? key.expression : key;
}

/** The names given to `waitForServices` and `cacher.clean`. */
export function referencesInArguments(
  sources: Sources,
  call: ts.CallExpression,
  method: string,
): OptionReference[] {
  const [first] = call.arguments;
  const isWait = method.endsWith(".waitForServices");
  if (!first || !(isWait || /\bcacher\??\.(?:clean|del)$/.test(method))) return [];
  const list = settledValue(sources.types.checker, first);
  const services = sources.owners.servicesAt(call);
  return (ts.isArrayLiteralExpression(list) ? [...list.elements] : [first]).flatMap((item) => {
    // The fixed head of `users.get:${id}` is all that a pattern is judged by.
    const head =
      !isWait && ts.isTemplateExpression(item) && item.head.text.includes(":") ? [item.head.text] : undefined;
    const names = namesAt(sources, item) ?? head ?? [];
    return names.map(
      (name) =>
        ({
          kind: isWait ? "dependency" : "cache-pattern",
          ...located(item),
          names: [name],
          services,
        }) as const,
    );
  });
}
