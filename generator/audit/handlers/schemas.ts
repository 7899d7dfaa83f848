import type { TypeQueries } from "../../checker/type-queries";
import type { Shape } from "../../contracts/shape";
import { keyword, mapParts, unionOf } from "../../contracts/shape-builders";
import { resolveShape } from "../../contracts/shape-queries";
import { toPlain } from "../../evaluate/to-plain";
import type { Member } from "../../evaluate/value";
import { member } from "../../evaluate/value-builders";
import { alternatives, isNullish, own, truthOf } from "../../evaluate/value-queries";
import type { Inputs } from "../../infer/params/inputs";
import { isRules, mergeRules } from "../../infer/params/rules";
import { originalSchema } from "../../infer/params/validated";
import type { ServiceDefinition } from "../../services/definitions";
import { readValidatorSchema } from "../../validators/fastest";
import { acceptedShape } from "../../validators/fastest/accepted";
import { isRecord } from "../../validators/fastest/rule";
import { lenientKeys } from "../../validators/zod/coercions";
import { instanceIn } from "../../validators/zod/values";

/** A schema under `params`, as the validator acts on it. */
export interface Schema {
  /** All that it may let through. */
  accepts: Shape;
  /** What the handler then gets, where that is known. */
  gives(): Shape | undefined;
  /** Keys that it does not name never reach the handler. */
  strips: boolean;
  /** It may transform any value, so the handler's annotation says nothing of what callers send. */
  transforms?: boolean;
}

export function schemaOfRules(rules: unknown, defaults: unknown): Schema {
  return {
    accepts: acceptedShape(rules, defaults),
    gives: () => readValidatorSchema(rules, { view: "output" }).shape,
    strips: isRecord(rules) && rules.$$strict === "remove",
  };
}

/** Nothing where there is no schema, or none that can be read. */
export function readSchema(
  types: TypeQueries,
  inputs: Inputs,
  [first, ...rest]: Member[],
  { service, subject, defaults }: { service: ServiceDefinition; subject: string; defaults: unknown },
): Schema | undefined {
  const schemas = (first ? alternatives(first.value) : []).map((value) => {
    const layers: [Member, ...Member[]] = [first && value === first.value ? first : member(value), ...rest];
    if (isNullish(value)) return undefined;
    if (isRules(layers[0])) return schemaOfRules(toPlain(mergeRules(layers)), defaults);
    const input = inputs.read(layers, { service, subject, annotation: () => undefined });
    return input && schemaOfLibrary(types, inputs, layers, input.shape, subject);
  });
  if (!schemas.every((schema) => schema !== undefined)) return undefined;
  if (schemas.length < 2) return schemas[0];
  return {
    accepts: unionOf(schemas.map(({ accepts }) => accepts)),
    gives: () => undefined,
    strips: false,
    transforms: true,
  };
}

/** Zod, or another Standard Schema, of which we know the input type and the calls that built it. */
function schemaOfLibrary(
  types: TypeQueries,
  { zodSchemas }: Inputs,
  layers: [Member, ...Member[]],
  input: Shape,
  subject: string,
): Schema {
  const [winner] = layers;
  const { declarations } = types;
  const instance = instanceIn(winner);
  const isOn = (name: string) => {
    const option = own(instance?.args?.[1], name);
    return option !== undefined && truthOf(option) === true;
  };
  const whole = instance ? instance.args?.[0] : winner.value;
  const isStrict =
    ((isOn("strict") || isOn("strictObject")) && !isOn("strip") && !isOn("passthrough")) ||
    (whole?.kind === "external" && /\bstrict(?:Object)?\(\)$/.test(whole.path));
  const lenient = lenientKeys(layers.map(({ value }) => value));
  const loosen = (shape: Shape, depth: number): Shape => {
    const resolved = depth < 8 ? resolveShape(shape, declarations) : keyword("unknown");
    const inner = mapParts(resolved, (part) => loosen(part, depth + 1));
    if (inner.kind !== "object") return inner;
    const fields = inner.fields.map((field) =>
      lenient.has(field.name) ? { ...field, shape: keyword("unknown") } : field,
    );
    return { ...inner, fields };
  };
  let accepts = lenient.size > 0 ? loosen(input, 0) : resolveShape(input, declarations);
  if (lenient.has("")) accepts = keyword("unknown");
  if (isStrict && accepts.kind === "object" && !accepts.indexes)
    accepts = { ...accepts, indexes: [{ key: keyword("string"), value: keyword("never") }] };
  const gives = () => {
    if (layers.length > 1) return undefined;
    const source = originalSchema(winner);
    const output =
      (source && zodSchemas.output(source)) ??
      (instance
        ? types.memberType(types.typeAt(instance), "context")
        : types.memberType(types.typeAt(winner), "~standard", "types", "output"));
    return output && types.shapeOf(output, subject, winner.node, "output");
  };
  return { accepts, gives, strips: true, transforms: true };
}
