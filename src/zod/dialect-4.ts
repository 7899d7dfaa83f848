import type { AnyZod, Dialect } from "./dialect";
import { loadZod } from "./load";
import { zod4Parser } from "./parser-4";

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

const dialectFor = (library: () => AnyZod): Dialect => ({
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
  superRefine: (schema, check) =>
    schema.check((library().superRefine ?? loadZod("classic").superRefine)(check)),
  parser: zod4Parser,
  jsonSchema(schema) {
    // The user's descriptions may be in the registry of another copy of Zod, which only their schemas can reach.
    const override = ({ zodSchema: { description }, jsonSchema }: AnyZod) => {
      if (description) jsonSchema.description = description;
    };
    const options = { io: "input", unrepresentable: "any", override };
    return schema.toJSONSchema?.(options) ?? library().toJSONSchema(schema, options);
  },
});

export const zod4 = dialectFor(() => loadZod("classic"));

/** For `zod/mini`, whose users have chosen to load no locale. */
export const zod4Mini = dialectFor(() => loadZod("mini"));
