import type { Field, ObjectShape, Shape } from "../../contracts/shape";
import { arrayOf, objectOf, optionalField, unionOf, withOtherKeys } from "../../contracts/shape-builders";
import { isKeyword, membersOf } from "../../contracts/shape-queries";
import { Opaque } from "../../evaluate/plain";
import { toPlain } from "../../evaluate/to-plain";
import type { Value } from "../../evaluate/value";
import { isNullish, own, textOf } from "../../evaluate/value-queries";
import { limits } from "../../support/limits";
import { readRule } from "../../validators/fastest";
import { wholeList } from "../../validators/fastest/site";
import type { BuiltinHost } from "../builtin";
import type { Names } from "./completions";
import {
  type Column,
  type Columns,
  columnOf,
  columnsIn,
  columnsOf,
  fieldsSetting,
  isSurely,
  primaryKey,
} from "./database-fields";
import { EntityForms, type FieldForm } from "./entity-forms";
import { nothing, number, string, unknown } from "./parts";
import { inPlaceOf, populatedEntity } from "./relations";

/** What the database holds for a field, `null` aside. */
export function storedShape({ rule, isUnread }: Column, depth = 0): Shape {
  if (isUnread || rule.type === "any" || depth > limits.typeDepth) return unknown;
  if (rule.type === "object" && rule.properties) {
    const columns = columnsIn(rule.properties);
    const stored = columns.list.filter((column) => !column.rule.virtual);
    return objectFor(
      columns,
      stored.map((column) => withPresence(column, storedShape(column, depth + 1))),
    );
  }
  if (rule.type === "array" && rule.items) return arrayOf(storedShape(columnOf("", rule.items), depth + 1));
  const bare = { ...rule, optional: false, nullable: false, default: undefined };
  const { shape } = readRule(bare, { view: "output" });
  // Nothing converts a value on its way out, so an SQL column of another type shows through.
  const column = typeof rule.columnType === "string" ? rule.columnType : "";
  if (rule.type === "string" && /^(integer|increments|float|double)$/i.test(column))
    return unionOf([shape, number]);
  if (rule.type === "number" && /^(bigint|bigInteger|decimal|string|text)$/i.test(column))
    return unionOf([shape, string]);
  return shape;
}

function objectFor({ isOpen }: Columns, fields: Field[]): ObjectShape {
  return isOpen ? withOtherKeys(objectOf(fields), unknown) : objectOf(fields);
}

function withPresence({ name, rule, isUnread }: Column, shape: Shape): Field {
  const hasDefault = rule.default != null && !(rule.default instanceof Opaque);
  const isRequired = isSurely(rule.primaryKey) || isSurely(rule.required) || rule.optional === false;
  const isAlways = !isUnread && !rule.virtual && (isRequired || hasDefault);
  const field = { name, shape: isAlways && !rule.nullable ? shape : unionOf([shape, nothing]) };
  return isAlways ? field : optionalField(field);
}

/** A field as results have it: populated, then passed through its getter, then encoded. */
function resultField(host: BuiltinHost, column: Column, columns: Columns, form: FieldForm): Field {
  const { name, rule } = column;
  const definition = own(fieldsSetting(host), name);
  let field = withPresence(column, storedShape(column));
  const populate = rule.populate && form !== "stored" ? own(definition, "populate") : undefined;
  if (populate) {
    const keyName = populate.kind === "object" ? textOf(own(populate, "keyField")) : undefined;
    const key = storedShape(columns.list.find((each) => each.name === keyName) ?? column);
    const target = populatedEntity(host, populate, false);
    // An id that is not found stays where it is.
    const item = (each: Shape) => (key.kind === "array" ? unionOf([each, key.element]) : each);
    const populated = target
      ? [...(key.kind === "array" ? [] : [key]), ...inPlaceOf(key, item(target), host)]
      : [populatedByHandler(host, populate, name)];
    const rest =
      form === "either"
        ? [field.shape, key]
        : membersOf(field.shape).filter((each) => isKeyword(each, "null", "undefined"));
    field = { ...field, shape: unionOf([...rest, ...populated]) };
  }
  const getter = rule.get instanceof Opaque ? own(definition, "get") : undefined;
  if (getter) {
    const shape = host.resultOf(getter, `${name}.get`) ?? (rule.virtual ? field.shape : unknown);
    const mayLack = membersOf(shape).some((each) => isKeyword(each, "undefined", "void", "unknown"));
    field = { name, shape, optional: mayLack };
  }
  const encoder = rule.secure ? host.service.methods.get("encodeID")?.value : undefined;
  if (encoder) field = { ...field, shape: host.resultOf(encoder, "encodeID") ?? unionOf([string, number]) };
  return rule.hidden || rule.permission || rule.readPermission ? optionalField(field) : field;
}

/** A handler that returns a list gives each document's value. */
function populatedByHandler(host: BuiltinHost, populate: Value, name: string): Shape {
  const handler = populate.kind === "function" ? populate : own(populate, "handler");
  const result = handler && host.resultOf(handler, `${name}.populate`);
  const lists = result ? membersOf(result).filter((each) => !isKeyword(each, "null", "undefined")) : [];
  return lists.length > 0 && lists.every((each) => each.kind === "array")
    ? unionOf(lists.map(({ element }) => element))
    : unknown;
}

export const databaseEntities = new EntityForms({
  populatable: (host) => shown(columnsOf(host)).flatMap(({ name, rule }) => (rule.populate ? name : [])),
  defaults({ settings }) {
    const given = own(settings, "defaultPopulates");
    const names = given && !isNullish(given) ? wholeList(toPlain(given)) : [];
    return names?.every((name) => typeof name === "string") ? names : undefined;
  },
  keys: (host) => [primaryKey(columnsOf(host)).name, ...columnsOf(host).list.map(({ name }) => name)],
  build(host, formOf, named) {
    const columns = columnsOf(host);
    const fieldOf = (column: Column) => resultField(host, column, columns, formOf(column.name));
    if (!named) return objectFor(columns, shown(columns).map(fieldOf));
    const fields = new Map(named.fields.map((field) => [field.name, field]));
    for (const column of shown(columns).filter(({ rule }) => rule.populate)) {
      const [ours, theirs] = [fieldOf(column), fields.get(column.name)];
      const form = formOf(column.name);
      if (!theirs || form === "populated") fields.set(column.name, ours);
      else if (form === "either")
        fields.set(column.name, {
          ...ours,
          optional: Boolean(ours.optional || theirs.optional),
          shape: unionOf([theirs.shape, ours.shape]),
        });
    }
    return objectOf([...fields.values()]);
  },
});

const shown = ({ list }: Columns) => list.filter(({ rule }) => rule.hidden !== true);

/** The dotted paths of a field and of what is inside it. */
function pathsOf({ name, rule }: Column, depth = 0): string[] {
  const inner = depth < 3 ? columnsIn(rule.properties).list.flatMap((each) => pathsOf(each, depth + 1)) : [];
  return [name, ...inner.map((path) => `${name}.${path}`)];
}

export function namesOf(host: BuiltinHost): Names {
  const columns = columnsOf(host);
  return {
    selectable: shown(columns).map(({ name }) => name),
    stored: columns.list.filter(({ rule }) => !rule.virtual).flatMap((column) => pathsOf(column)),
    populated: columns.list.filter(({ rule }) => rule.populate).map(({ name }) => name),
  };
}
