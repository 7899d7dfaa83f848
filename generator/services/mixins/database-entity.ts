import type { Field, Shape } from "../../contracts/shape";
import { arrayOf, objectOf, optionalField, unionOf, withOtherKeys } from "../../contracts/shape-builders";
import { isKeyword, membersOf } from "../../contracts/shape-queries";
import { Opaque } from "../../evaluate/plain";
import { own, textOf } from "../../evaluate/value-queries";
import { limits } from "../../support/limits";
import { readRule } from "../../validators/fastest";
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
} from "./database-fields";
import { declareFor, nothing, number, string, unknown } from "./parts";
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

function objectFor({ isOpen }: Columns, fields: Field[]): Shape {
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
function resultField(host: BuiltinHost, column: Column, columns: Columns): Field {
  const { name, rule } = column;
  const definition = own(fieldsSetting(host), name);
  let field = withPresence(column, storedShape(column));
  const populate = rule.populate ? own(definition, "populate") : undefined;
  if (populate) {
    const keyName = populate.kind === "object" ? textOf(own(populate, "keyField")) : undefined;
    const key = storedShape(columns.list.find((each) => each.name === keyName) ?? column);
    const target = populatedEntity(host, populate);
    // An id that is not found stays where it is.
    const item = (each: Shape) => (key.kind === "array" ? unionOf([each, key.element]) : each);
    const populated = target ? [key, ...inPlaceOf(key, item(target), host)] : [unknown];
    field = { ...field, shape: unionOf([field.shape, ...populated]) };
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

export function entityOf(host: BuiltinHost): Shape {
  return declareFor(host, "Entity", () => {
    const columns = columnsOf(host);
    return objectFor(
      columns,
      shown(columns).map((column) => resultField(host, column, columns)),
    );
  });
}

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
