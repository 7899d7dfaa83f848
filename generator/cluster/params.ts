import type { Declarations, Shape } from "../contracts/shape";
import { readValidatorSchema } from "../validators/fastest";
import { isRecord } from "../validators/fastest/rule";
import { readJsonSchema } from "./json-schema";
import { clusterLimits } from "./limits";

const remoteMend = "Use a built-in rule there, or generate from the service's sources.";

export interface PublishedParams {
  /** Absent where nothing could be typed. */
  shape?: Shape;
  problems: string[];
}

/** Reads schemas as nodes publish them, each distinct text once, within a budget for the whole cluster. */
export function createParamsReader(declarations: Declarations): (text: string) => PublishedParams {
  const known = new Map<string, PublishedParams>();
  let room = clusterLimits.typesSize;
  const untyped = (why: string) => ({ problems: [why] });
  const read = (text: string): PublishedParams => {
    if (text.length > clusterLimits.schemaSize || room <= 0) {
      return untyped(
        "The schema is untyped, because it or the cluster's schemas together are too large. Generate from the service's sources.",
      );
    }
    const schema: unknown = JSON.parse(text);
    if (holdsZodInternals(schema)) {
      return untyped(
        "The node publishes Zod's internals, which are no schema, so any params are accepted. Give it the ZodValidator of moleculer-contracts/zod, or generate from its sources.",
      );
    }
    const added: Declarations = {};
    const params = isJsonSchema(schema)
      ? readJsonSchema(schema, added, `cluster ${known.size} `)
      : readValidatorSchema(schema, { mend: remoteMend });
    room -= JSON.stringify([params.shape, added]).length;
    Object.assign(declarations, added);
    return params;
  };
  return (text) => {
    const params = known.get(text) ?? read(text);
    known.set(text, params);
    return params;
  };
}

/** A fastest-validator field may be named `$schema` too, but its rule is then no URL. */
function isJsonSchema(schema: unknown): boolean {
  return isRecord(schema) && typeof schema.$schema === "string" && /^https?:/.test(schema.$schema);
}

/** Zod 4's fields have a `type`, and would pass for fastest-validator rules that are all required. */
function holdsZodInternals(schema: unknown): boolean {
  if (!isRecord(schema) || isJsonSchema(schema)) return false;
  const isZodField = (value: unknown) =>
    isRecord(value) &&
    !value.$$type &&
    ["~standard", "_zod", "_def", "def"].some((key) => isRecord(value[key]));
  const isZodObject = "~standard" in schema || (isRecord(schema.def) && "shape" in schema.def);
  return "$$$options" in schema || isZodObject || Object.values(schema).some(isZodField);
}
