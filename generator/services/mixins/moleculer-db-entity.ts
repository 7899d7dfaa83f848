import type { Field, ObjectShape, Shape } from "../../contracts/shape";
import { keyword, objectOf, optionalField, unionOf, withOtherKeys } from "../../contracts/shape-builders";
import { isKeyword, membersOf } from "../../contracts/shape-queries";
import { toPlain } from "../../evaluate/to-plain";
import { warnUnreadable } from "../../evaluate/unreadable";
import type { Value } from "../../evaluate/value";
import { asObject } from "../../evaluate/value-builders";
import { alternatives, isExactly, isNullish, own, textOf } from "../../evaluate/value-queries";
import { placeOf } from "../../load/syntax";
import { readValidatorSchema } from "../../validators/fastest";
import { wholeList } from "../../validators/fastest/site";
import type { BuiltinHost } from "../builtin";
import type { Names } from "./completions";
import { EntityForms, type FieldForm } from "./entity-forms";
import { declareFor, number, string, unknown } from "./parts";
import { inPlaceOf, populatedEntity } from "./relations";

/** The members that the service or any of its mixins has at a path. */
function written({ schemas }: BuiltinHost, ...path: string[]): Value[] {
  return schemas.flatMap((schema) => path.reduce<Value | undefined>(own, schema) ?? []).flatMap(alternatives);
}

/** The memory adapter and those for MongoDB give every document a text id. Others may do anything. */
function hasTextIds(host: BuiltinHost): boolean {
  const isKnown = (adapter: Value) =>
    isNullish(adapter) ||
    (adapter.kind === "external" && /^moleculer-db(-adapter-mongo(ose)?)?$/.test(adapter.module));
  return !host.service.methods.has("encodeID") && written(host, "adapter").every(isKnown);
}

function idField({ settings }: BuiltinHost): string | undefined {
  const given = own(settings, "idField");
  return isNullish(given) ? "_id" : textOf(given);
}

/** A setting that lists names: `null` where it is not set, `undefined` where it cannot be read. */
function listed({ settings }: BuiltinHost, key: string): string[] | null | undefined {
  const given = own(settings, key);
  if (!given || isNullish(given)) return settings.gaps.length > 0 ? undefined : null;
  const names = textOf(given)?.split(/\s+/) ?? wholeList(toPlain(given));
  return names?.every((name) => typeof name === "string") ? names : undefined;
}

/** The fields of an `entityValidator` that is a schema. A function tells nothing. */
function validated(host: BuiltinHost, view: "input" | "output"): Field[] {
  const validator = own(host.settings, "entityValidator");
  if (validator?.kind !== "object" || validator.instanceOf) return [];
  const { shape, problems } = readValidatorSchema(toPlain(validator), { view, mend: "Write it out." });
  for (const problem of problems)
    host.warn(
      "unreadable-params",
      `The entityValidator of ${host.fullName}: ${problem}`,
      placeOf(validator.node),
    );
  return shape.kind === "object" ? shape.fields : [];
}

/** What `create` and `insert` take. The validator runs after the hooks, which may fill in what it requires. */
export function newEntity(host: BuiltinHost): Shape {
  const isFilledIn =
    written(host, "beforeEntityCreate").length > 0 ||
    host.service.actions.some(({ key, before }) => /^(create|insert)$/.test(key) && before.length > 0);
  const fields = validated(host, "input");
  if (fields.length === 0) return open([]);
  // A hook may take away the keys that a strict validator would refuse.
  const isStrict = !isFilledIn && isExactly(own(own(host.settings, "entityValidator"), "$$strict"), true);
  return declareFor(host, "Input", () =>
    isStrict ? objectOf(fields) : open(isFilledIn ? fields.map(optionalField) : fields),
  );
}

/** What `update` takes. It runs no validator, but what it stores is later read as the entity. */
export function changes(host: BuiltinHost): Shape {
  return open(validated(host, "output").map(optionalField));
}

/** `any`, because a value of an interface type fits no other index signature. */
const open = (fields: Field[]) => withOtherKeys(objectOf(fields), keyword("any"));

const populates = ({ settings }: BuiltinHost) => {
  const rules = own(settings, "populates");
  return rules ? [...asObject(rules).members] : [];
};

export const moleculerDbEntities = new EntityForms({
  populatable: (host) => populates(host).map(([name]) => name),
  defaults: () => [],
  keys: (host) => namesOf(host).selectable,
  build: (host, formOf, named) => (named ? withPopulated(host, named, formOf) : shownEntity(host, formOf)),
});

/** The stored entity, populated, and then cut down by `fields` and `excludeFields`. */
function shownEntity(host: BuiltinHost, formOf: (field: string) => FieldForm): ObjectShape {
  const [kept, excluded] = [listed(host, "fields"), listed(host, "excludeFields")];
  let entity = withPopulated(host, storedEntity(host), formOf);
  if (kept) entity = select(entity, kept.map(pathOf));
  for (const name of excluded ?? []) entity = change(entity, pathOf(name), () => undefined);
  if (kept !== undefined && excluded !== undefined) return entity;
  const setting = own(host.settings, kept === undefined ? "fields" : "excludeFields");
  warnUnreadable(host.warn, setting ?? host.settings.gaps[0] ?? host.settings, {
    code: "unreadable-entity",
    subject: `The list of fields of ${host.fullName}`,
    outcome: "each is optional in results",
    mend: "Write it as a constant",
  });
  return { ...entity, fields: entity.fields.map(optionalField) };
}

function storedEntity(host: BuiltinHost): ObjectShape {
  const id = idField(host);
  const declared = validated(host, "output");
  const ids = id === undefined || declared.some((field) => field.name === id && !field.optional) ? [] : [id];
  const fields = [
    ...ids.map((name) => ({ name, shape: hasTextIds(host) ? string : unionOf([string, number]) })),
    ...declared.filter((field) => !ids.includes(field.name)),
  ];
  return withOtherKeys(objectOf(fields), unknown);
}

function withPopulated(
  host: BuiltinHost,
  stored: ObjectShape,
  formOf: (field: string) => FieldForm,
): ObjectShape {
  let entity = stored;
  for (const [name, { value: rule }] of populates(host)) {
    const form = formOf(name);
    // A key that no rule names may be stored all the same.
    if (pathOf(name).length === 1 && !entity.fields.some((field) => field.name === name))
      entity = { ...entity, fields: [...entity.fields, { name, shape: unknown, optional: true }] };
    if (form === "stored") continue;
    const target = populatedEntity(host, rule, form === "either");
    const source = rule.kind === "object" ? textOf(own(rule, "field")) : undefined;
    entity = change(entity, pathOf(name), (field) => {
      const key = source === undefined ? field : stored.fields.find((each) => each.name === source);
      const populated = target ? inPlaceOf(key?.shape ?? unknown, target, host) : [unknown];
      if (form === "either") return optionalField({ ...field, shape: unionOf([field.shape, ...populated]) });
      // A relation that is not found leaves `undefined` where its id was, and drops out of a list. With no ids
      // at all, nothing is fetched and the stored `null` stays.
      const absent = membersOf(field.shape).filter((each) => isKeyword(each, "null", "undefined"));
      const isList = populated.every(({ kind }) => kind === "array");
      return { ...field, shape: unionOf([...populated, ...absent, keyword(isList ? "never" : "undefined")]) };
    });
  }
  return entity;
}

const pathOf = (name: string) => name.split(/[.[]/);

/** Replaces the field at a path, or with `undefined` removes it. */
function change(
  object: ObjectShape,
  [head, ...rest]: string[],
  edit: (field: Field) => Field | undefined,
): ObjectShape {
  const fields = object.fields.flatMap((field) => {
    if (field.name !== head) return field;
    if (rest.length === 0) return edit(field) ?? [];
    return { ...field, shape: field.shape.kind === "object" ? change(field.shape, rest, edit) : unknown };
  });
  return { ...object, fields };
}

function select(object: ObjectShape, paths: string[][]): ObjectShape {
  const fields = [...new Set(paths.map(([head = ""]) => head))].map((name): Field => {
    const field = object.fields.find((each) => each.name === name) ?? {
      name,
      shape: unknown,
      optional: true,
    };
    const inner = paths.filter(([head]) => head === name).map((path) => path.slice(1));
    if (inner.some((path) => path.length === 0)) return field;
    if (field.shape.kind !== "object") return { name, shape: unknown, optional: true };
    const shape = select(field.shape, inner);
    return { name, shape, optional: Boolean(field.optional) || shape.fields.every((each) => each.optional) };
  });
  return objectOf(fields);
}

export function namesOf(host: BuiltinHost): Names {
  const kept = listed(host, "fields");
  const paths = ({ name, shape }: Field): string[] => [
    name,
    ...(shape.kind === "object" ? shape.fields.flatMap(paths).map((path) => `${name}.${path}`) : []),
  ];
  const declared = validated(host, "output").flatMap(paths);
  const id = idField(host) ?? "_id";
  return {
    selectable: kept ?? [...new Set([id, ...declared])],
    stored: [...new Set([...(kept ?? [id]), ...declared])],
    populated: populates(host).map(([name]) => name),
  };
}
