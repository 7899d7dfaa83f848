import type { AnyZod, Dialect } from "./dialect";
import { zod3JsonSchema } from "./json-schema-3";
import { zod3EagerParser, zod3Parser } from "./parser-3";

const kind = (schema: AnyZod): string => String(schema._def.typeName).slice("Zod".length).toLowerCase();
const copy = (schema: AnyZod, changes: object) => new schema.constructor({ ...schema._def, ...changes });
const library = () => require("zod/v3");

export const zod3: Dialect = {
  library,
  kind,
  copy,
  definition: (schema) => schema._def,
  withShape: (object, shape) => copy(object, { shape: () => shape }),
  withElement: (array, element) => copy(array, { type: element }),
  withOtherKeys: (object, rule) => copy(object, { unknownKeys: rule, catchall: library().never() }),
  required: (field) => (kind(field) === "optional" ? zod3.required(field.unwrap()) : field),
  refine: (schema, check, params) => schema.refine(check, params),
  superRefine: (schema, check) => schema.superRefine(check),
  jsonSchema: zod3JsonSchema,
  parser: (schema, isEager) => (isEager ? zod3EagerParser : zod3Parser)(schema),
};
