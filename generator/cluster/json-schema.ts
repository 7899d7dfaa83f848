import type { Declarations, Field, Shape } from "../contracts/shape";
import {
  arrayOf,
  intersectionOf,
  keyword,
  literal,
  objectOf,
  optionalField,
  recordOf,
  unionOf,
  withOtherKeys,
} from "../contracts/shape-builders";
import { isKeyword } from "../contracts/shape-queries";
import { limits } from "../support/limits";
import { isRecord } from "../validators/fastest/rule";
import { clip, docOf } from "./text";

type Schema = Record<string, unknown>;

interface Position {
  depth: number;
  /** The references followed since the top of a type; absent once inside an object or an array. */
  chain?: string[];
}

const unknown = keyword("unknown");
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/**
 * The type of the values that a JSON Schema accepts. What it refers to is added to `declarations`, under
 * ids that begin with `idPrefix`. Keywords that no type can express are passed over.
 */
export function readJsonSchema(
  root: unknown,
  declarations: Declarations,
  idPrefix: string,
): { shape: Shape; problems: string[] } {
  const problems = new Set<string>();
  const wanted = new Map<string, unknown>();
  // In characters, so that one long name that is referred to often counts as much as many short ones.
  let budget = limits.typeSize * 64;
  const giveUp = (why: string) => {
    problems.add(`The JSON Schema ${why}, so a part of it is untyped.`);
    return unknown;
  };

  function read(schema: unknown, { depth, chain }: Position): Shape {
    if (!isRecord(schema)) return schema === false ? keyword("never") : unknown;
    if (depth > limits.typeDepth) return giveUp(`is nested over ${limits.typeDepth} deep`);
    if (budget <= 0) return giveUp("is too large");
    budget -= 64 + ownSize(schema);
    if (schema.not === true || (isRecord(schema.not) && Object.keys(schema.not).length === 0))
      return keyword("never");
    const beside = (part: unknown) => read(part, { depth: depth + 1, chain });
    const inside = (part: unknown) => read(part, { depth: depth + 1 });
    const parts = listOf(schema.allOf).map(beside);
    for (const choice of [schema.anyOf, schema.oneOf])
      if (Array.isArray(choice)) parts.push(unionOf(choice.map(beside)));
    if (typeof schema.$ref === "string") parts.push(follow(schema.$ref, { depth: depth + 1, chain }));
    const shape = intersectionOf([readOwn(schema, inside), ...parts]);
    return schema.nullable === true ? unionOf([shape, keyword("null")]) : shape;
  }

  function follow(pointer: string, { depth, chain }: Position): Shape {
    const target = resolvePointer(root, pointer);
    if (target === undefined)
      return giveUp(`refers to ${JSON.stringify(clip(pointer, 100))}, which is not within it`);
    if (!chain) {
      wanted.set(pointer, target);
      return { kind: "reference", id: idPrefix + pointer };
    }
    // An alias may name itself only inside an object or an array, so at the top the target is written out.
    if (chain.includes(pointer)) return giveUp("is defined as itself");
    return read(target, { depth, chain: [...chain, pointer] });
  }

  const shape = read(root, { depth: 0, chain: ["#"] });
  for (const [pointer, target] of wanted) {
    const declared = read(target, { depth: 0, chain: [pointer] });
    declarations[idPrefix + pointer] = {
      name: nameOf(pointer),
      shape: declared,
      ...(isRecord(target) && docOf(target)),
    };
  }
  return { shape, problems: [...problems] };
}

/** The characters in a schema's own keywords, less its subschemas. */
function ownSize(schema: Schema): number {
  const sizeOf = (value: unknown) => 1 + (typeof value === "string" ? value.length : 0);
  const parts = Object.values(schema).flatMap((value) => (isRecord(value) ? Object.keys(value) : value));
  const fields = isRecord(schema.properties) ? Object.values(schema.properties) : [];
  const comments = fields.map((field) => isRecord(field) && docOf(field).doc?.text);
  return [...parts, ...comments].reduce<number>((sum, part) => sum + sizeOf(part), 0);
}

/** Only pointers into the schema itself: nothing is ever fetched. */
function resolvePointer(root: unknown, pointer: string): unknown {
  if (pointer !== "#" && !pointer.startsWith("#/")) return undefined;
  let current = root;
  for (const step of pointer.split("/").slice(1)) {
    if (typeof current !== "object" || current === null) return undefined;
    const holder = current;
    const key = [step, new URLSearchParams(`=${step.replaceAll("+", "%2B")}`).get("") ?? step]
      .map((spelling) => spelling.replaceAll("~1", "/").replaceAll("~0", "~"))
      .find((spelling) => Object.hasOwn(holder, spelling));
    current = key === undefined ? undefined : Reflect.get(holder, key);
  }
  return current;
}

function nameOf(pointer: string): string {
  const [, first, rest] = /^#\/(?:\$defs|definitions)\/([A-Za-z])(\w{0,63})$/.exec(pointer) ?? [];
  return first ? first.toUpperCase() + rest : "Shared";
}

function constant(value: unknown): Shape {
  if (value === null) return keyword("null");
  if (typeof value === "string" || typeof value === "number" || typeof value === "boolean")
    return literal(value);
  return Array.isArray(value) ? arrayOf(unknown) : keyword("object");
}

function readOwn(schema: Schema, inside: (part: unknown) => Shape): Shape {
  if ("const" in schema) return constant(schema.const);
  if (Array.isArray(schema.enum)) return unionOf(schema.enum.map(constant));
  const implied = schema.properties ? "object" : schema.items || schema.prefixItems ? "array" : undefined;
  const types = [...new Set([schema.type ?? implied].flat())];
  return unionOf(
    types.map((type) => {
      if (type === "object") return readObject(schema, inside);
      if (type === "array") return readArray(schema, inside);
      if (type === "integer") return keyword("number");
      return type === "string" || type === "number" || type === "boolean" || type === "null"
        ? keyword(type)
        : unknown;
    }),
  );
}

function readObject(schema: Schema, inside: (part: unknown) => Shape): Shape {
  const { additionalProperties: additional, patternProperties, propertyNames } = schema;
  const properties = new Map(isRecord(schema.properties) ? Object.entries(schema.properties) : []);
  const required = new Set(listOf(schema.required));
  // A record with listed keys.
  const keys = isRecord(propertyNames)
    ? listOf(propertyNames.enum ?? [propertyNames.const]).filter((key) => typeof key === "string")
    : [];
  for (const name of [...keys, ...required]) {
    if (typeof name === "string" && !properties.has(name))
      properties.set(name, patternProperties ? true : additional);
  }
  const fields = [...properties].map(([name, part]): Field => {
    const field = { name, shape: inside(part), ...(isRecord(part) && docOf(part)) };
    return required.has(name) ? field : optionalField(field);
  });
  const others = [
    ...(isRecord(patternProperties) ? Object.values(patternProperties) : []),
    additional,
  ].filter(Boolean);
  if (others.length > 0 && keys.length === 0)
    return withOtherKeys(objectOf(fields), unionOf(others.map(inside)));
  // Closed even where other keys pass, so that a misspelt one does not compile.
  if (fields.length > 0) return objectOf(fields);
  return additional === false ? recordOf(keyword("never")) : keyword("object");
}

function readArray(schema: Schema, inside: (part: unknown) => Shape): Shape {
  // Before 2020-12, a tuple was written as a list under `items`.
  const [head, tail] = Array.isArray(schema.items)
    ? [schema.items, schema.additionalItems]
    : [listOf(schema.prefixItems), schema.items];
  if (head.length === 0) return arrayOf(inside(tail));
  const least = typeof schema.minItems === "number" ? schema.minItems : 0;
  const elements = head.map((part, index) => ({
    shape: inside(part),
    ...(index >= least && { optional: true }),
  }));
  const rest =
    typeof schema.maxItems === "number" && schema.maxItems <= head.length ? keyword("never") : inside(tail);
  return {
    kind: "tuple",
    elements: isKeyword(rest, "never") ? elements : [...elements, { shape: rest, rest: true }],
  };
}
