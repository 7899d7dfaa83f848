import type { Field, ObjectShape, Shape } from "../../contracts/shape";
import { globalType, keyword, objectOf, unionOf } from "../../contracts/shape-builders";
import { isKeyword, membersOf } from "../../contracts/shape-queries";
import { typeNameOf } from "../../contracts/type-name";
import type { BuiltinHost } from "../builtin";
import { otherText } from "./completions";
import { storedShape } from "./database-entity";
import { type Column, columnOf, columnsIn } from "./database-fields";
import { boolean, declare, fieldsOf, nothing, number, optionalFields, string, unknown } from "./parts";

type Dialect = "Sql" | "Json";

/** How many levels of an object field's `properties` are checked. */
const deepestProperty = 4;

const listOf = (element: Shape): Shape => ({ kind: "array", element, readonly: true });
const orAbsent = (...shapes: Shape[]) => unionOf([...shapes, nothing, keyword("undefined")]);

export const rawCondition = unionOf([
  string,
  objectOf([...fieldsOf({ condition: string }), ...optionalFields({ bindings: unknown })]),
]);

export function below(path: string): NonNullable<ObjectShape["indexes"]>[number] {
  return { key: { kind: "template", texts: [`${path}.`, ""], spans: [string] }, value: unknown };
}

/** A field's values as a query may spell them, and a name where many fields share that type. */
function operand(column: Column): { name?: string; shape: Shape } {
  const { rule } = column;
  const stored = storedShape(column);
  // Ids and numbers travel as text too, and SQL compares either. It also compares an enum with any text.
  const isKey = rule.primaryKey || rule.populate || rule.deepQuery;
  if (isKey && (rule.type === "string" || rule.type === "number"))
    return { name: "Key", shape: unionOf([string, number]) };
  if (rule.type === "number")
    return {
      name: "Number",
      shape: unionOf([number, string]),
    };
  if (rule.type === "date") return { name: "Date", shape: unionOf([globalType("Date"), string, number]) };
  if (rule.type === "boolean") return { name: "Boolean", shape: boolean };
  if (isKeyword(stored, "string")) return { name: "Text", shape: string };
  const isListed = membersOf(stored).some(
    (each) => each.kind === "literal" && typeof each.value === "string",
  );
  return { shape: isListed ? unionOf([stored, otherText]) : stored };
}

function operators(value: Shape, dialect: Dialect): Field[] {
  const comparisons = ["$eq", "$ne", "$gt", "$gte", "$lt", "$lte"].map((name) => [name, orAbsent(value)]);
  const list = listOf(orAbsent(value));
  return optionalFields({
    ...Object.fromEntries(comparisons),
    $in: list,
    $nin: list,
    $exists: boolean,
    ...(dialect === "Sql"
      ? { $like: string, $ilike: string, $raw: rawCondition }
      : { $regex: unknown, $options: string, $not: unknown, $type: unknown, $mod: listOf(number) }),
  });
}

/** What a query may say of one field. `owner` names the type, where it is not one of the shared ones. */
export function conditionOn(
  host: BuiltinHost,
  column: Column,
  owner: string,
  dialect: Dialect = "Sql",
): Shape {
  const { type, items, properties } = column.rule;
  const label = owner + typeNameOf(column);
  const named = (build: () => Shape, family?: string) =>
    declare(host, `${host.fullName} ${owner} ${column.name} condition`, `${label}Condition`, build, family);
  if (type === "object" || type === "array") {
    const inside = type === "array" ? columnOf("", items).rule.properties : properties;
    // Inside a document, a list is matched as MongoDB would, in too many ways to spell out.
    if (!inside || dialect === "Json" || column.isUnread) return unknown;
    return named(() => orAbsent(documentQuery(host, inside, label)));
  }
  const { name, shape } = operand(column);
  if (isKeyword(shape, "unknown")) return unknown;
  const build = (value: Shape) =>
    orAbsent(
      value,
      objectOf(operators(value, dialect)),
      dialect === "Sql" ? listOf(value) : globalType("RegExp"),
    );
  const prefix = dialect === "Json" ? "Json" : "";
  if (name)
    return declare(host, `shared ${prefix}${name}Condition`, `${prefix}${name}Condition`, () => build(shape));
  const value = declare(host, `${host.fullName} ${owner} ${column.name} value`, `${label}Value`, () => shape);
  return named(() => build(value), `${prefix}Condition`);
}

/** A `jsonb` column is queried as a MongoDB document: `{ "phone.code": { $in: [...] } }`. */
function documentQuery(host: BuiltinHost, properties: unknown, owner: string): Shape {
  const fields: Field[] = [];
  const indexes: NonNullable<ObjectShape["indexes"]> = [];
  const visit = (written: unknown, prefix: string, depth: number): boolean => {
    const { list, isOpen } = columnsIn(written);
    for (const column of list) {
      const name = prefix + column.name;
      const shape = conditionOn(host, { ...column, name }, owner, "Json");
      fields.push({ name, shape, optional: true });
      const { type, properties: inner } = column.rule;
      const isClosed = type === "object" && depth < deepestProperty && visit(inner, `${name}.`, depth + 1);
      if (isKeyword(shape, "unknown") && !isClosed) indexes.push(below(name));
    }
    return !isOpen;
  };
  if (!visit(properties, "", 1)) return keyword("object");
  indexes.push({ key: { kind: "template", texts: ["$", ""], spans: [string] }, value: unknown });
  return { kind: "object", fields, indexes };
}
