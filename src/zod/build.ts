import type { Fields } from "../params/pack";
import { type Header, unseal } from "../params/sealed";
import { type AnyZod, type Dialect, dialectOf, installedDialect, type Shape } from "./dialect";
import { zod4, zod4Mini } from "./dialect-4";
import type { Options } from "./options";

const objectOptions = [
  "partial",
  "required",
  "deepPartial",
  "strip",
  "passthrough",
  "looseObject",
  "strict",
  "strictObject",
  "catchall",
] as const;
const optionNames: string[] = [...objectOptions, "refine", "superRefine"];

const mapShape = (shape: Shape, change: (field: AnyZod, key: string) => AnyZod): Shape =>
  Object.fromEntries(Object.entries(shape).map(([key, field]) => [key, change(field, key)]));

/** The one generation of Zod that all the named schemas belong to. */
function commonDialect(schemas: Shape): Dialect {
  let first: { name: string; dialect: Dialect } | undefined;
  for (const [name, schema] of Object.entries(schemas)) {
    const dialect = dialectOf(schema);
    if (!dialect) {
      throw new TypeError(
        `"${name}" is not a schema of Zod 3.25 or 4. With another library, give one schema for the whole params.`,
      );
    }
    first ??= { name, dialect };
    if (Boolean(schema._zod) !== Boolean(schemas[first.name]._zod)) {
      throw new TypeError(
        `"${first.name}" and "${name}" mix Zod 3 with Zod 4. Import both from one version.`,
      );
    }
  }
  return first?.dialect ?? installedDialect();
}

function deepPartial(schema: AnyZod, dialect: Dialect, done = new Map<AnyZod, AnyZod>()): AnyZod {
  const recurse = (inner: AnyZod) => deepPartial(inner, dialect, done);
  const { innerType, items, element } = dialect.definition(schema);
  switch (dialect.kind(schema)) {
    case "object": {
      const z = dialect.library();
      // An object that contains itself is met again before it is finished.
      if (done.has(schema)) return done.get(schema) ?? z.lazy(() => done.get(schema));
      done.set(schema, undefined);
      const shape = mapShape(schema.shape, (field) => z.optional(recurse(field)));
      done.set(schema, dialect.withShape(schema, shape));
      return done.get(schema);
    }
    case "array":
      return dialect.withElement(schema, recurse(element ?? schema.element));
    case "optional":
    case "nullable":
      return dialect.copy(schema, { innerType: recurse(innerType) });
    case "tuple":
      return dialect.copy(schema, { items: items.map(recurse) });
    default:
      return schema;
  }
}

function reshape(original: AnyZod, options: Options, dialect: Dialect): AnyZod {
  let object = options.deepPartial ? deepPartial(original, dialect) : original;
  const changes = { partial: dialect.library().optional, required: dialect.required };
  for (const name of ["partial", "required"] as const) {
    const mask = options[name];
    if (!mask) continue;
    const change = (field: AnyZod, key: string) =>
      mask === true || mask[key] ? changes[name](field) : field;
    object = dialect.withShape(object, mapShape(object.shape, change));
  }
  if (options.catchall)
    return dialect.copy(object, { catchall: unseal(options.catchall) ?? options.catchall });
  if (options.strip) return dialect.withOtherKeys(object, "strip");
  if (options.strict || options.strictObject) return dialect.withOtherKeys(object, "strict");
  if (options.passthrough || options.looseObject) return dialect.withOtherKeys(object, "passthrough");
  return object;
}

function refined(original: AnyZod, { refine, superRefine }: Options, dialect: Dialect): AnyZod {
  const schema = superRefine ? dialect.superRefine(original, superRefine) : original;
  if (!refine) return schema;
  const { validator, params } =
    typeof refine === "function" ? { validator: refine, params: undefined } : refine;
  if (typeof validator !== "function") {
    throw new TypeError('The option "refine" must be a function, or { validator, params }.');
  }
  return dialect.refine(schema, validator, params);
}

/** Catches misspellings, which would otherwise loosen or tighten the params unseen. */
export function checkOptions(options: Options, keys: string[]): void {
  const unknown = Object.keys(options).find((name) => !optionNames.includes(name));
  if (unknown)
    throw new TypeError(`ZodParams has no option "${unknown}". It has: ${optionNames.join(", ")}.`);
  for (const name of ["partial", "required"] as const) {
    const stray = Object.keys(options[name] ?? {}).find((key) => !keys.includes(key));
    if (stray) throw new TypeError(`The option "${name}" names "${stray}", which is not a field.`);
  }
}

/** Builds the one schema that a header and its fields stand for. With `isClassic`, it has methods even if they do not. */
export function buildSchema(
  { whole, added = {}, options: given }: Header,
  fields: Fields = {},
  isClassic = false,
): AnyZod {
  const options: Options = given ?? {};
  const shape = whole ? added : fields;
  const hasFields = Object.keys(shape).length > 0;
  if (whole && !hasFields && !given) return whole;
  const common = commonDialect({
    ...shape,
    ...(whole && { "the schema": whole }),
    ...(options.catchall && { "the catchall": options.catchall }),
  });
  const dialect = isClassic && common === zod4Mini ? zod4 : common;
  let schema: AnyZod = whole ?? dialect.library().object(shape);
  if (dialect.kind(schema) === "object") {
    if (whole && hasFields) schema = dialect.withShape(schema, { ...schema.shape, ...shape });
    return refined(reshape(schema, options, dialect), options, dialect);
  }
  const misplaced = objectOptions.find((name) => options[name]) ?? Object.keys(shape)[0];
  if (misplaced) {
    throw new TypeError(
      `"${misplaced}" can only be added to a shape or a z.object(), and this schema is neither.`,
    );
  }
  return refined(schema, options, dialect);
}
