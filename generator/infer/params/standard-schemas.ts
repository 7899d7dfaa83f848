import { docOf } from "../../checker/docs";
import type { TypeQueries } from "../../checker/type-queries";
import type { Field, Shape } from "../../contracts/shape";
import { objectOf, optionalField } from "../../contracts/shape-builders";
import { isKeyword } from "../../contracts/shape-queries";
import type { Member } from "../../evaluate/value";
import { ts } from "../../load/compiler";
import { placeOf } from "../../load/syntax";
import { zodCallOf } from "../../validators/zod/calls";
import { isZodValue } from "../../validators/zod/values";
import type { ZodSchemas } from "./zod-schemas";

/** The input type of a Standard Schema, of an older Zod schema, or of our ZodParams' `.schema`. */
export function inputOfSchema(types: TypeQueries, type: ts.Type | undefined): ts.Type | undefined {
  return (
    types.memberType(type, "~contract", "input") ??
    // Zod's own member is the cheaper way to the same type.
    types.memberType(type, "_zod", "input") ??
    types.memberType(type, "_input") ??
    types.memberType(type, "~standard", "types", "input")
  );
}

/** The types that a schema has: where it is used, which may be annotated, and where it was made. */
function* typesOf(types: TypeQueries, holder: Member): Generator<ts.Type> {
  yield types.typeAt(holder);
  yield types.typeAt(holder.value);
}

/** The first answer that says more than `any` or `unknown`; else the first answer. */
function mostPrecise(
  candidates: Iterable<ts.Type>,
  read: (type: ts.Type) => ts.Type | undefined,
): ts.Type | undefined {
  let vague: ts.Type | undefined;
  for (const type of candidates) {
    const answer = read(type);
    if (answer && !(answer.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown))) return answer;
    vague ??= answer;
  }
  return vague;
}

/** One side of the schema of an object's field, and whether the key may be absent on that side. */
export function sideOfField(types: TypeQueries, schema: ts.Type, side: "input" | "output") {
  const { checker } = types;
  const type =
    side === "input"
      ? inputOfSchema(types, schema)
      : (types.memberType(schema, "_zod", "output") ?? types.memberType(schema, "_output"));
  // Zod 4 marks the schemas whose key may be absent; before it, any that takes `undefined` is such.
  const mark = types.memberType(schema, "_zod", side === "input" ? "optin" : "optout");
  const admitsUndefined = (each: ts.Type) => checker.isTypeAssignableTo(checker.getUndefinedType(), each);
  return { type, isOptional: mark ? !admitsUndefined(mark) : admitsUndefined(type ?? schema) };
}

/** The caller's view of each schema in a Zod shape. */
export function fieldsOfShape(types: TypeQueries, shape: ts.Type, subject: string, node: ts.Node): Field[] {
  const { checker } = types;
  return checker.getPropertiesOfType(shape).flatMap((property) => {
    const schema = checker.getTypeOfSymbol(property);
    const { type, isOptional } = sideOfField(types, schema, "input");
    const input = schema.flags & ts.TypeFlags.Any ? schema : type;
    if (!input || /^(?:\$\$\$options|~contract|__@)/.test(String(property.escapedName))) return [];
    const doc = docOf(property.declarations ?? []);
    const field = {
      name: property.name,
      shape: types.shapeOf(input, subject, node, property.name),
      ...(doc && { doc }),
    };
    return isOptional ? optionalField(field) : field;
  });
}

/** For a schema that is known by its type alone. */
export function inputByType(
  types: TypeQueries,
  zodSchemas: ZodSchemas,
  params: Member,
  subject: string,
): Shape | undefined {
  const { node, value } = params;
  const written = ts.isPropertyAssignment(node) ? { ...params, node: node.initializer } : undefined;
  const read = zodCallOf(value) && zodSchemas.inputReader(subject, node).read(value, written);
  if (read && !isKeyword(read.shape, "any", "unknown")) return read.shape;
  const input = mostPrecise(
    typesOf(types, params),
    (type) => inputOfSchema(types, type) ?? inputOfSchema(types, types.memberType(type, "schema")),
  );
  if (input) return types.shapeOf(input, subject, params.node);
  const type = types.typeAt(params);
  const fields = fieldsOfShape(types, type, subject, params.node);
  if (fields.length === 0 && isZodValue(params.value)) return types.shapeOf(type, subject, params.node);
  if (!fields.some((field) => !isKeyword(field.shape, "any", "unknown"))) return undefined;
  const hasOptions = type
    .getProperties()
    .some((property) => /^\$\$\$options|^__@ZOD_PARAMS/.test(String(property.escapedName)));
  if (hasOptions) {
    const message = `${subject} comes from a .schema whose ZodParams cannot be found, so options such as partial are unknown and every field is taken as optional. Export the ZodParams itself.`;
    types.project.warn("unreadable-params", message, placeOf(params.node));
  }
  return objectOf(hasOptions ? fields.map(optionalField) : fields);
}
