import type { AnyZod, Dialect } from "./dialect";
import { zod4Parser } from "./parser-4";

const library = () => require("zod/v4");
const definition = (schema: AnyZod) => schema._zod.def;

function copy(schema: AnyZod, changes: object) {
  // By descriptors, because a definition's getters must stay lazy.
  const descriptors = Object.getOwnPropertyDescriptors(definition(schema));
  const changed = Object.defineProperties(
    {},
    { ...descriptors, ...Object.getOwnPropertyDescriptors(changes) },
  );
  return new schema._zod.constr(changed);
}

export const zod4: Dialect = {
  library,
  definition,
  copy,
  kind: (schema) => definition(schema).type,
  withShape: (object, shape) => copy(object, { shape }),
  withElement: (array, element) => copy(array, { element }),
  withOtherKeys(object, rule) {
    const z = library();
    return copy(object, {
      catchall: { strip: undefined, strict: z.never(), passthrough: z.unknown() }[rule],
    });
  },
  required: (field) => library().nonoptional(field),
  refine: (schema, check, params) => schema.check(library().refine(check, params)),
  superRefine: (schema, check) => schema.check(library().superRefine(check)),
  parser: zod4Parser,
  jsonSchema(schema) {
    const options = { io: "input", unrepresentable: "any" };
    return schema.toJSONSchema?.(options) ?? library().toJSONSchema(schema, options);
  },
};
