import { docOf } from "../../checker/docs";
import type { Field } from "../../contracts/shape";
import { optionalField } from "../../contracts/shape-builders";
import type { Member, Value } from "../../evaluate/value";
import { ts } from "../../load/compiler";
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

export function isZodValue(value: Value): boolean {
  return value.kind === "external" && /^zod(?:\/|$)/.test(value.module);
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
