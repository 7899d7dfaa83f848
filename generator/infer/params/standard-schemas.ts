import { docOf } from "../../checker/docs";
import type { Field, Shape } from "../../contracts/shape";
import { objectOf, optionalField } from "../../contracts/shape-builders";
import { isKeyword } from "../../contracts/shape-queries";
import type { Member } from "../../evaluate/value";
import { ts } from "../../load/compiler";
import { placeOf } from "../../load/syntax";
import { isZodValue } from "../../validators/zod/values";
import type { Inference } from "../inference";

/** The input type of a Standard Schema, of an older Zod schema, or of our ZodParams' `.schema`. */
export function inputOfSchema(inference: Inference, type: ts.Type | undefined): ts.Type | undefined {
  return (
    inference.memberType(type, "~contract", "input") ??
    // Zod's own member is the cheaper way to the same type.
    inference.memberType(type, "_zod", "input") ??
    inference.memberType(type, "_input") ??
    inference.memberType(type, "~standard", "types", "input")
  );
}

/** The types that a schema has: where it is used, which may be annotated, and where it was made. */
export function* typesOf(inference: Inference, holder: Member): Generator<ts.Type> {
  yield inference.typeAt(holder);
  yield inference.typeAt(holder.value);
}

/** The first answer that says more than `any` or `unknown`; else the first answer. */
export function mostPrecise(
  types: Iterable<ts.Type>,
  read: (type: ts.Type) => ts.Type | undefined,
): ts.Type | undefined {
  let vague: ts.Type | undefined;
  for (const type of types) {
    const answer = read(type);
    if (answer && !(answer.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown))) return answer;
    vague ??= answer;
  }
  return vague;
}

/** One side of the schema of an object's field, and whether the key may be absent on that side. */
export function sideOfField(inference: Inference, schema: ts.Type, side: "input" | "output") {
  const { checker } = inference;
  const type =
    side === "input"
      ? inputOfSchema(inference, schema)
      : (inference.memberType(schema, "_zod", "output") ?? inference.memberType(schema, "_output"));
  // Zod 4 marks the schemas whose key may be absent; before it, any that takes `undefined` is such.
  const mark = inference.memberType(schema, "_zod", side === "input" ? "optin" : "optout");
  const admitsUndefined = (each: ts.Type) => checker.isTypeAssignableTo(checker.getUndefinedType(), each);
  return { type, isOptional: mark ? !admitsUndefined(mark) : admitsUndefined(type ?? schema) };
}

/** The caller's view of each schema in a Zod shape. */
export function fieldsOfShape(inference: Inference, shape: ts.Type, subject: string, node: ts.Node): Field[] {
  const { checker } = inference;
  return checker.getPropertiesOfType(shape).flatMap((property) => {
    const schema = checker.getTypeOfSymbol(property);
    const { type, isOptional } = sideOfField(inference, schema, "input");
    const input = schema.flags & ts.TypeFlags.Any ? schema : type;
    if (!input || /^(?:\$\$\$options|~contract|__@)/.test(String(property.escapedName))) return [];
    const doc = docOf(property.declarations ?? []);
    const field = {
      name: property.name,
      shape: inference.shapeOf(input, subject, node, property.name),
      ...(doc && { doc }),
    };
    return isOptional ? optionalField(field) : field;
  });
}

/** For a schema that is known by its type alone. */
export function inputByType(inference: Inference, params: Member, subject: string): Shape | undefined {
  const { node, value } = params;
  const isInline = value.kind === "external" && (node as ts.PropertyAssignment).initializer === value.node;
  const plain = isInline ? inference.zodObjects.input(value, subject, node) : undefined;
  if (plain) return plain;
  const input = mostPrecise(
    typesOf(inference, params),
    (type) =>
      inputOfSchema(inference, type) ?? inputOfSchema(inference, inference.memberType(type, "schema")),
  );
  if (input) return inference.shapeOf(input, subject, params.node);
  const type = inference.typeAt(params);
  const fields = fieldsOfShape(inference, type, subject, params.node);
  if (fields.length === 0 && isZodValue(params.value)) return inference.shapeOf(type, subject, params.node);
  if (!fields.some((field) => !isKeyword(field.shape, "any", "unknown"))) return undefined;
  const hasOptions = type
    .getProperties()
    .some((property) => /^\$\$\$options|^__@ZOD_PARAMS/.test(String(property.escapedName)));
  if (hasOptions) {
    const message = `${subject} comes from a .schema whose ZodParams cannot be found, so options such as partial are unknown and every field is taken as optional. Export the ZodParams itself.`;
    inference.warn("unreadable-params", message, placeOf(params.node));
  }
  return objectOf(hasOptions ? fields.map(optionalField) : fields);
}
