import { incomplete, isIncomplete, Opaque } from "../../evaluate/plain";
import { toPlain } from "../../evaluate/to-plain";
import { warnUnreadable } from "../../evaluate/unreadable";
import type { ObjectValue, Value } from "../../evaluate/value";
import { asObject, newObject } from "../../evaluate/value-builders";
import { isNullish, own } from "../../evaluate/value-queries";
import { limits } from "../../support/limits";
import { packageNameOf } from "../../support/paths";
import { expandRule, isRecord, passesNull, type Rule } from "../../validators/fastest/rule";
import type { BuiltinHost, Rules } from "../builtin";
import { schemaAt } from "./schema";

export const accountsPackage = "@aplinkosministerija/moleculer-accounts";

/** An entry of @moleculer/database's `settings.fields`, or of a field's `properties`. */
export interface Column {
  name: string;
  /** Its long form. A type that cannot be read is `any`. */
  rule: Rule;
  isUnread: boolean;
}

export interface Columns {
  list: Column[];
  /** There may be others. */
  isOpen: boolean;
}

export function columnOf(name: string, written: unknown): Column {
  const long = typeof written === "string" ? expandRule(written) : written;
  const rule = isRecord(long) ? long : {};
  const isUnread = long instanceof Opaque || rule.type instanceof Opaque || isIncomplete(rule);
  return { name, rule: { ...rule, type: typeof rule.type === "string" ? rule.type : "any" }, isUnread };
}

export function columnsIn(fields: unknown): Columns {
  if (!isRecord(fields)) return { list: [], isOpen: true };
  const list = Object.entries(fields).flatMap(([name, written]) =>
    written === false || written == null ? [] : columnOf(name, written),
  );
  return { list, isOpen: isIncomplete(fields) };
}

const stamp = (type: string, more = {}) => ({ type, readonly: true, ...more });
const commonFields = {
  createdBy: stamp("string"),
  createdAt: stamp("date"),
  updatedBy: stamp("string"),
  updatedAt: stamp("date"),
  deletedBy: stamp("string", { hidden: "byDefault" }),
  deletedAt: stamp("date"),
};

/** `settings.fields`, with a spread of moleculer-accounts' `COMMON_FIELDS` written out. */
export function fieldsSetting({ settings }: BuiltinHost): ObjectValue | undefined {
  const given = own(settings, "fields");
  if (!given || isNullish(given)) return settings.gaps[0] && asObject(settings.gaps[0]);
  const { members, gaps } = asObject(given);
  const isCommon = (gap: Value) =>
    gap.kind === "external" && packageNameOf(gap.module) === accountsPackage && gap.path === "COMMON_FIELDS";
  const common = [...(gaps.some(isCommon) ? schemaAt(given, commonFields).members : [])];
  const fields = newObject(given, [...members, ...common.filter(([name]) => !members.has(name))]);
  return { ...fields, gaps: gaps.filter((gap) => !isCommon(gap)) };
}

const known = new WeakMap<ObjectValue, Columns>();

export function columnsOf(host: BuiltinHost): Columns {
  let columns = known.get(host.settings);
  if (columns) return columns;
  const fields = fieldsSetting(host);
  columns = columnsIn(fields && toPlain(fields));
  known.set(host.settings, columns);
  const warn = (value: Value, subject: string, outcome: string) =>
    warnUnreadable(host.warn, value, {
      code: "unreadable-entity",
      subject: `${subject} of ${host.fullName}`,
      outcome,
      mend: "Build it from constants and the project's own functions",
    });
  for (const gap of fields?.gaps ?? []) warn(gap, "Some fields", "any other key is accepted");
  for (const { name, isUnread } of columns.list) {
    const value = own(fields, name);
    if (isUnread && value) warn(value, `The field "${name}"`, "it is untyped");
  }
  return columns;
}

/** Where no field is marked, the mixin uses a text `_id`, unless the mark is among the fields not read. */
export function primaryKey({ list }: Columns): Column {
  return list.find(({ rule }) => rule.primaryKey) ?? columnOf("_id", "string");
}

export interface Writing {
  operation: "create" | "update" | "replace";
  strict: unknown;
  converts: boolean;
}

/** The rules that the mixin derives from the fields for one of its writing actions. */
export function writingRules({ list, isOpen }: Columns, writing: Writing, depth = 0): Rules {
  const entries = list.flatMap((column) => {
    const rule = writingRule(column, writing, depth);
    return rule ? [[column.name, rule]] : [];
  });
  return { ...Object.fromEntries(entries), ...(isOpen && { [incomplete]: true }) };
}

function writingRule({ rule, isUnread }: Column, writing: Writing, depth: number): Rule | undefined {
  const { operation, strict, converts } = writing;
  if (isUnread || depth > limits.typeDepth) return { type: "any", optional: true };
  const isMadeForUs = rule.primaryKey && operation === "create" && rule.generated !== "user";
  if (rule.readonly === true || rule.virtual === true || isMadeForUs) return undefined;
  const isKey = Boolean(rule.primaryKey) && operation !== "create";
  const isRequired = isSurely(rule.required) && !rule.set && !rule.readonly && !rule.virtual;
  const isComputed = rule.default instanceof Opaque && rule.default.kind === "function";
  const derived: Rule = {
    ...rule,
    optional: !isKey && (operation === "update" || !isRequired),
    // The mixin would store a `null`, which the entity says that such a field never holds. The key is ours.
    ...(operation === "update" &&
      (isRequired || (rule.default != null && !isComputed)) && { $$neverNull: true }),
    default: operation === "update" || isComputed ? undefined : rule.default,
  };
  if (converts && ["string", "number", "date", "boolean"].includes(rule.type)) derived.convert ??= true;
  if (rule.type === "object" && rule.properties) {
    derived.strict = strict;
    derived.properties = writingRules(columnsIn(rule.properties), writing, depth + 1);
  }
  if (rule.type === "array" && rule.items) {
    const item = writingRule(columnOf("", rule.items), writing, depth + 1);
    // The mixin would let a list hold `null`, which nobody who writes `items` means.
    derived.items = item && { ...item, optional: false, [passesNull]: true };
  }
  return derived;
}

export function isSurely(flag: unknown): boolean {
  return Boolean(flag) && !(flag instanceof Opaque);
}
