import { docOf } from "../../checker/docs";
import type { TypeSource } from "../../contracts/model";
import type { Shape } from "../../contracts/shape";
import { isKeyword, keyword, objectOf, optionalField, unionOf } from "../../contracts/shape-builders";
import { mergeDefaults } from "../../evaluate/deep-merge";
import { toPlain } from "../../evaluate/to-plain";
import { warnUnreadable } from "../../evaluate/unreadable";
import type { Member, Value } from "../../evaluate/value";
import { alternatives, findFault, isNullish, member, own } from "../../evaluate/value-builders";
import { placeOf, type ts } from "../../load/compiler";
import type { ActionDefinition, ServiceDefinition } from "../../services/definitions";
import { readValidatorSchema } from "../../validators/fastest";
import type { Inference } from "../inference";
import { argumentOf, saysSomething } from "./annotations";
import { builtinInput, hostOf } from "./mixin-params";
import { fieldsOfShape, inputOfSchema, isZodValue, mostPrecise, typesOf } from "./standard-schemas";
import { isZodShape, zodShapeInput } from "./zod-params";

export interface Input {
  shape: Shape;
  source: TypeSource;
  /** The rules that a known mixin gives the validator. `shape` also holds what it expects but never checks. */
  rules?: unknown;
}

/** Whose input is being read. */
export interface Reader {
  service: ServiceDefinition;
  /** Begins a sentence: "The params of users.get". */
  subject: string;
  /** The handler's own declaration of the same value, if that says anything. */
  annotation(): Shape | undefined;
}

/** A schema under `params`; else the handler's annotation; else any object. */
export function inferParams(inference: Inference, action: ActionDefinition): Input {
  const subject = `The params type of ${action.name}`;
  const annotation = () =>
    annotatedShape(inference, argumentOf(inference, action.handler)?.params, subject, action.handler);
  const reader = { service: action.service, subject, annotation };
  return (
    builtinInput(inference, action, reader) ??
    readInput(inference, action.params, reader) ?? {
      shape: keyword("object"),
      source: "none",
    }
  );
}

export function annotatedShape(
  inference: Inference,
  type: ts.Type | undefined,
  subject: string,
  handler: Member | undefined,
): Shape | undefined {
  return type && handler && saysSomething(inference, type)
    ? inference.shapeOf(type, subject, handler.node, "annotation")
    : undefined;
}

export function readInput(
  inference: Inference,
  [first, ...rest]: Member[],
  reader: Reader,
): Input | undefined {
  const shapes = first
    ? alternatives(first.value).map((value) =>
        isNullish(value)
          ? undefined
          : schemaInput(inference, [value === first.value ? first : member(value), ...rest], reader),
      )
    : [];
  if (shapes.length > 0 && shapes.every((shape) => shape !== undefined))
    // Nothing validates the events that a known mixin sends.
    return { shape: unionOf(shapes), source: first?.value.kind === "builtin" ? "annotation" : "schema" };
  const shape = reader.annotation();
  return shape && !isKeyword(shape, "any") ? { shape, source: "annotation" } : undefined;
}

function schemaInput(inference: Inference, layers: [Member, ...Member[]], reader: Reader): Shape | undefined {
  const [winner] = layers;
  const { value } = winner;
  const { subject, service } = reader;
  if (value.kind === "builtin") return value.shape(hostOf(inference, service));
  if (isRules(winner)) return rulesInput(inference, layers, reader);

  const shape = isZodShape(winner)
    ? zodShapeInput(inference, layers, subject)
    : inputByType(inference, winner, subject);
  const isRead = shape !== undefined && !isKeyword(shape, "any");
  if (findFault(value) || (!shape && !isZodValue(value))) {
    const outcome = isRead ? "part of it is untyped" : "only the handler's annotation is used";
    warnUnreadable(inference.warn, value, {
      code: "unreadable-params",
      subject,
      outcome,
      mend: "Build the schema from constants, or install its package",
      origin: winner,
    });
  }
  // Zod 4 types an object without fields as one that may have no keys, though it only strips them.
  const isEmpty =
    shape?.kind === "object" &&
    shape.fields.length === 0 &&
    shape.indexes?.every((index) => isKeyword(index.value, "never"));
  return isRead ? (isEmpty ? objectOf([]) : shape) : undefined;
}

/** For a schema that is known by its type alone. */
function inputByType(inference: Inference, params: Member, subject: string): Shape | undefined {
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

/** Whether params are written for fastest-validator. */
export function isRules(params: Member): boolean {
  const { value } = params;
  if (value.kind !== "object") return value.kind === "array";
  return !value.instanceOf && !value.members.has("~standard") && !isZodShape(params);
}

/** fastest-validator's rules, merged with those of mixins as a broker merges them. */
export function mergeRules(layers: [Member, ...Member[]]): Value {
  const isMergeable = (layer: Member) =>
    layer.value.kind !== "builtin" && !isZodShape(layer) && !isZodValue(layer.value);
  return layers
    .filter(isMergeable)
    .map((layer) => layer.value)
    .reduceRight((loser: Value, upper) => mergeDefaults(upper, loser));
}

function rulesInput(
  inference: Inference,
  layers: [Member, ...Member[]],
  { subject, annotation }: Reader,
): Shape {
  const [winner] = layers;
  const merged = mergeRules(layers);
  const { declarations } = inference.extractor;
  const { shape, problems } = readValidatorSchema(toPlain(merged), {
    annotation: annotation(),
    declarations,
  });
  if (problems.length > 0 && findFault(merged)) {
    warnUnreadable(inference.warn, merged, {
      code: "unreadable-params",
      subject,
      outcome: "part of it is untyped",
      mend: "",
    });
  } else
    for (const problem of problems)
      inference.warn("unreadable-params", `${subject}: ${problem}`, placeOf(winner.node));
  return withFieldDocs(shape, merged);
}

/** Carries the comments on a schema's rules over to its fields. */
export function withFieldDocs(shape: Shape, rules: Value | undefined): Shape {
  if (rules?.kind !== "object") return shape;
  if (shape.kind === "union")
    return { ...shape, members: shape.members.map((each) => withFieldDocs(each, rules)) };
  if (shape.kind === "array")
    return { ...shape, element: withFieldDocs(shape.element, fieldRules(own(rules, "items"))) };
  if (shape.kind !== "object") return shape;
  const fields = shape.fields.map((field) => {
    const rule = rules.members.get(field.name);
    const doc = (rule && docOf([rule.node])) ?? field.doc;
    return { ...field, shape: withFieldDocs(field.shape, fieldRules(rule?.value)), ...(doc && { doc }) };
  });
  return { ...shape, fields };
}

function fieldRules(rule: Value | undefined): Value | undefined {
  return rule?.kind === "object" ? (own(rule, "properties") ?? own(rule, "props") ?? rule) : undefined;
}
