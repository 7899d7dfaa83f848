// Zod 3 has no JSON Schema output of its own. What JSON cannot hold (a Date, a Map) becomes `{}`, as in Zod 4.
import type { AnyZod } from "./dialect";

type Json = Record<string, unknown>;
type Convert = (schema: AnyZod) => Json;

const formats: Record<string, string> = {
  email: "email",
  url: "uri",
  uuid: "uuid",
  datetime: "date-time",
  date: "date",
  duration: "duration",
};

function stringRules(checks: AnyZod[]): Json {
  const rules: Json = {};
  for (const { kind, value, regex } of checks) {
    // Checks after these see the changed text, not the caller's.
    if (["trim", "toLowerCase", "toUpperCase"].includes(kind)) break;
    if (kind === "min" || kind === "length") rules.minLength = value;
    if (kind === "max" || kind === "length") rules.maxLength = value;
    if (kind === "regex" && !regex.ignoreCase) rules.pattern = regex.source;
    if (formats[kind]) rules.format = formats[kind];
  }
  return rules;
}

function numberRules(checks: AnyZod[]): Json {
  const rules: Json = {};
  for (const { kind, value, inclusive } of checks) {
    if (kind === "int") rules.type = "integer";
    if (kind === "min") rules[inclusive ? "minimum" : "exclusiveMinimum"] = value;
    if (kind === "max") rules[inclusive ? "maximum" : "exclusiveMaximum"] = value;
    if (kind === "multipleOf") rules.multipleOf = value;
  }
  return rules;
}

/** Like `isOptional()`, which would run the user's callbacks. */
function mayBeAbsent({ _def: definition }: AnyZod, depth = 0): boolean {
  if (/^Zod(Optional|Default|Catch|Any|Unknown|Undefined|Void)$/.test(definition.typeName)) return true;
  if (definition.typeName === "ZodUnion")
    return definition.options.some((option: AnyZod) => mayBeAbsent(option, depth));
  if (definition.getter) return depth < 8 && mayBeAbsent(definition.getter(), depth + 1);
  const inner = wrapped(definition);
  return inner !== undefined && mayBeAbsent(inner, depth);
}

const wrapped = (definition: AnyZod) =>
  definition.typeName === "ZodBranded"
    ? definition.type
    : (definition.innerType ?? definition.schema ?? definition.in);

function objectRules({ shape, _def: { catchall, unknownKeys } }: AnyZod, convert: Convert): Json {
  const required = Object.keys(shape).filter((key) => !mayBeAbsent(shape[key]));
  const closed = unknownKeys === "strict" ? false : undefined;
  return {
    type: "object",
    properties: Object.fromEntries(Object.keys(shape).map((key) => [key, convert(shape[key])])),
    required: required.length > 0 ? required : undefined,
    additionalProperties: catchall._def.typeName === "ZodNever" ? closed : convert(catchall),
  };
}

/** A numeric enum also maps each number back to its name. */
const enumValues = (values: Json) =>
  Object.values(values).filter(
    (value) => typeof values[value as string] !== "number" || !isReverse(values, value),
  );
const isReverse = (values: Json, name: unknown) => values[values[name as string] as number] === name;

const converters: Record<string, (definition: AnyZod, convert: Convert, schema: AnyZod) => Json> = {
  ZodString: ({ checks }) => ({ type: "string", ...stringRules(checks) }),
  ZodNumber: ({ checks }) => ({ type: "number", ...numberRules(checks) }),
  ZodBoolean: () => ({ type: "boolean" }),
  ZodNull: () => ({ type: "null" }),
  ZodNever: () => ({ not: {} }),
  ZodLiteral: ({ value }) => (typeof value === "bigint" ? {} : { const: value }),
  ZodEnum: ({ values }) => ({ type: "string", enum: values }),
  ZodNativeEnum: ({ values }) => ({ enum: enumValues(values) }),
  ZodObject: (_, convert, schema) => objectRules(schema, convert),
  ZodArray: ({ type, minLength, maxLength, exactLength }, convert) => ({
    type: "array",
    items: convert(type),
    minItems: (exactLength ?? minLength)?.value,
    maxItems: (exactLength ?? maxLength)?.value,
  }),
  ZodTuple: ({ items, rest }, convert) => ({
    type: "array",
    prefixItems: items.length > 0 ? items.map(convert) : undefined,
    minItems: items.length,
    items: rest ? convert(rest) : false,
  }),
  ZodRecord: ({ keyType, valueType }, convert) => ({
    type: "object",
    propertyNames: convert(keyType),
    additionalProperties: convert(valueType),
  }),
  ZodUnion: ({ options }, convert) => ({ anyOf: options.map(convert) }),
  ZodDiscriminatedUnion: ({ options }, convert) => ({ anyOf: options.map(convert) }),
  ZodIntersection: ({ left, right }, convert) => ({ allOf: [convert(left), convert(right)] }),
  ZodNullable: ({ innerType }, convert) => ({ anyOf: [convert(innerType), { type: "null" }] }),
  ZodDefault: ({ innerType, defaultValue }, convert) => ({ ...convert(innerType), default: defaultValue() }),
  ZodEffects: ({ effect, schema }, convert) => (effect.type === "preprocess" ? {} : convert(schema)),
};

/** The JSON Schema of a Zod 3 schema's input. */
export function zod3JsonSchema(root: AnyZod): Json {
  const $defs: Json = {};
  const names = new Map<unknown, string>();

  function reference({ getter }: AnyZod): Json {
    // A factory that makes a new `z.lazy` at every level has no end.
    if (!names.has(getter) && names.size >= 100) return {};
    if (!names.has(getter)) {
      const name = `schema${names.size}`;
      names.set(getter, name);
      $defs[name] = convert(getter());
    }
    return { $ref: `#/$defs/${names.get(getter)}` };
  }

  function convert(schema: AnyZod): Json {
    const definition = schema._def;
    const converter = definition.typeName === "ZodLazy" ? reference : converters[definition.typeName];
    const inner = wrapped(definition);
    const rules = converter?.(definition, convert, schema) ?? (inner ? convert(inner) : {});
    return definition.description ? { ...rules, description: definition.description } : rules;
  }

  return { ...convert(root), $defs: names.size > 0 ? $defs : undefined };
}
