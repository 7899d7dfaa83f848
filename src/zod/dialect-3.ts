import type { Outcome } from "../params/parser";
import type { AnyZod, Dialect } from "./dialect";
import { zod3JsonSchema } from "./json-schema-3";
import { somePart } from "./some-part";

const kind = (schema: AnyZod): string => String(schema._def.typeName).slice("Zod".length).toLowerCase();
const copy = (schema: AnyZod, changes: object) => new schema.constructor({ ...schema._def, ...changes });
const library = () => require("zod/v3");

function partsOf(node: AnyZod) {
  if (!node?._def) return undefined;
  if (kind(node) === "lazy") return [node.schema];
  return [...Object.values(node._def), ...(kind(node) === "object" ? Object.values(node.shape) : [])];
}

const outcome = (result: AnyZod): Outcome =>
  result.success ? { value: result.data } : { issues: result.error.issues };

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
  parser(schema) {
    // Zod 3 learns that a callback is asynchronous only by running it, and then has to start again.
    const mayWait = somePart(schema, partsOf, (node) => ["effects", "promise"].includes(kind(node)));
    return mayWait
      ? (value) => schema.safeParseAsync(value).then(outcome)
      : (value) => outcome(schema.safeParse(value));
  },
};
