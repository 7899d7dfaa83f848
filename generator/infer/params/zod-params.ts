import type { TypeQueries } from "../../checker/type-queries";
import type { Field, ObjectShape, Shape } from "../../contracts/shape";
import {
  keyword,
  mapParts,
  objectOf,
  optionalField,
  unionOf,
  withOtherKeys,
} from "../../contracts/shape-builders";
import { isKeyword, membersOf, resolveShape } from "../../contracts/shape-queries";
import type { External, Member, Value } from "../../evaluate/value";
import { asObject, primitive } from "../../evaluate/value-builders";
import { isNullish, own, truthOf } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import type { Project } from "../../load/project";
import { placeOf } from "../../load/syntax";
import type { ActionDefinition } from "../../services/definitions";
import { zodCallOf } from "../../validators/zod/calls";
import { instanceIn, isZodShape, isZodValue } from "../../validators/zod/values";
import { fieldsOfShape, inputOfSchema } from "./standard-schemas";
import type { ZodSchemas } from "./zod-schemas";

/** The return type given to ZodParams, if one was. */
export function declaredResult(
  types: TypeQueries,
  { params: [params] }: ActionDefinition,
): ts.Type | undefined {
  if (!params) return undefined;
  const instance = instanceIn(params);
  const isWritten =
    instance && ((instance.args?.length ?? 0) > 2 || (instance.node as ts.NewExpression).typeArguments);
  const isCompiled = !instance && params.value.kind === "external" && !isZodValue(params.value);
  const promised = isWritten
    ? (returnArgument(types, instance) ?? types.memberType(types.typeAt(instance), "return"))
    : isCompiled
      ? types.memberType(types.typeAt(params), "~contract", "result")
      : undefined;
  const type = promised && types.checker.getAwaitedType(promised);
  return type && !(type.flags & ts.TypeFlags.Any) ? type : undefined;
}

/** The usual `{} as Result`, or a schema, read by itself: to resolve the whole `new` is to type each of its fields. */
function returnArgument(types: TypeQueries, instance: External): ts.Type | undefined {
  const { typeArguments, arguments: args = [] } = instance.node as ts.NewExpression;
  const given = args[2];
  if (!given || typeArguments || args.some(ts.isSpreadElement)) return undefined;
  const isAsserted = ts.isAssertionExpression(given) && !ts.isConstTypeReference(given.type);
  const value = instance.args?.[2];
  if (!isAsserted && !(value && isZodValue(value))) return undefined;
  const type = types.inContext(
    isAsserted ? types.checker.getTypeFromTypeNode(given.type) : types.typeAlone(given),
    instance,
  );
  // Only our ZodParams takes a schema for what it describes.
  const isSchema = generationOf(types.project, instance) === "ours" && types.memberType(type, "~standard");
  return isSchema ? types.memberType(type, "~standard", "types", "output") : type;
}

/** The options that ZodParams acts on differ between ours and the two published generations. */
function generationOf(project: Project, instance: External | undefined): "ours" | 3 | 4 {
  if (!instance || instance.module.startsWith("moleculer-contracts")) return "ours";
  return /^\D*[0-3]\./.test(project.versionOf(instance.module, instance.node.getSourceFile().fileName) ?? "")
    ? 3
    : 4;
}

const ignoredOptions = {
  ours: [],
  3: ["required", "looseObject", "strictObject"],
  4: ["deepPartial", "passthrough", "strict"],
};

const isRule = (value: Value) =>
  value.kind === "object"
    ? !value.instanceOf && !value.members.has("~standard")
    : value.kind === "array" || value.kind === "primitive";

/** The caller's view of Zod fields. Those of mixins (`layers` after the first) come under the winner's options. */
export function zodShapeInput(
  types: TypeQueries,
  zodSchemas: ZodSchemas,
  layers: [Member, ...Member[]],
  subject: string,
): Shape {
  const [winner] = layers;
  const { checker, declarations } = types;
  const { warn } = types.project;
  const instance = instanceIn(winner);
  const generation = generationOf(types.project, instance);
  const given = asObject(instance?.args?.[1] ?? primitive(undefined, winner));
  const option = (name: string) =>
    (ignoredOptions[generation] as string[]).includes(name) ? undefined : own(given, name);
  const isOn = (name: string) => truthOf(option(name) ?? primitive(false, winner)) === true;
  const addsFields =
    winner.value.kind === "object" && (winner.value.members.size > 0 || winner.value.gaps.length > 1);
  if (generation === 4 && addsFields) {
    const message = `${subject} add to a spread .schema, but moleculer-zod-validator 4 drops such fields. Put them in the ZodParams.`;
    warn("ignored-fields", message, placeOf(winner.node));
  }
  const [stray] = [...asObject(winner.value).members].filter(([, { value }]) => isRule(value));
  if (stray) {
    const message = `${subject} is Zod's, but "${stray[0]}" is not a Zod schema, so a broker would refuse the service. Write all fields with Zod, or all as fastest-validator rules.`;
    warn("mixed-params", message, placeOf(stray[1].node));
  }
  const withExtraKeys = (object: ObjectShape) => {
    const catchall = option("catchall");
    if (catchall && !isNullish(catchall)) {
      const input = inputOfSchema(types, types.typeAt(catchall)) ?? checker.getUnknownType();
      return withOtherKeys(object, types.shapeOf(input, subject, winner.node, "catchall"));
    }
    const isLoose =
      (isOn("passthrough") || isOn("looseObject")) && !["strip", "strict", "strictObject"].some(isOn);
    return isLoose ? withOtherKeys(object, keyword("unknown")) : object;
  };

  const reader = zodSchemas.inputReader(subject, winner.node);
  const readFields = (source: Value | undefined) =>
    reader.objectWith(reader.fieldsIn(source) ?? (source && zodCallOf(source) && reader.read(source)?.fields))
      ?.shape.fields;
  const isWhole = (layer: Member) => {
    const source = instanceIn(layer)?.args?.[0];
    return source?.kind === "external" && types.memberType(types.typeAt(source), "~standard") !== undefined;
  };
  const below =
    layers.length === 1 || generation === 4 || isWhole(winner)
      ? []
      : layers.slice(1).filter((layer) => isZodShape(layer) && !isWhole(layer));
  const isAlone = instance && below.length === 0 && (!addsFields || generation === 4);
  const isDecided =
    given.gaps.length === 0 && [...given.members.values()].every(({ value }) => truthOf(value) !== undefined);
  const alone =
    isAlone && isDecided && !(instance.node as ts.NewExpression).typeArguments
      ? readFields(instance.args?.[0])
      : undefined;
  if (isAlone && !alone) {
    const type = types.typeAt(instance);
    const shape = types.shapeOf(types.memberType(type, "call") ?? type, subject, winner.node);
    // The published typings know nothing of `catchall` and `looseObject`.
    const isEmpty = shape.kind === "object" && shape.fields.length === 0;
    return generation !== "ours" && shape.kind === "object"
      ? withExtraKeys(isEmpty ? objectOf([]) : shape)
      : shape;
  }

  const fields = new Map(alone?.map((field) => [field.name, field]));
  for (const layer of alone ? [] : [winner, ...below].reverse()) {
    const source = instanceIn(layer)?.args?.[0];
    const wholeShape = source && isWhole(layer) ? types.memberType(types.typeAt(source), "shape") : undefined;
    const own = layer.value.kind === "object" ? layer.value : (source ?? layer.value);
    const byType = () =>
      [wholeShape ?? [], types.typeAt(own)]
        .flat()
        .flatMap((type) => fieldsOfShape(types, type, subject, layer.node));
    for (const field of readFields(own) ?? byType()) fields.set(field.name, field);
  }
  const applies = (name: string, field: Field) =>
    isOn(name) &&
    (option(name)?.kind !== "object" || truthOf(own(option(name), field.name) ?? primitive(false, winner)));
  const deepPartial = (shape: Shape, depth: number): Shape => {
    const inner = mapParts(depth < 8 ? resolveShape(shape, declarations) : shape, (part) =>
      deepPartial(part, depth + 1),
    );
    return inner.kind === "object" ? { ...inner, fields: inner.fields.map(optionalField) } : inner;
  };
  const shaped = isOn("deepPartial")
    ? (deepPartial(objectOf([...fields.values()]), 0) as ObjectShape).fields
    : [...fields.values()];
  return withExtraKeys(
    objectOf(
      shaped.map((field) => {
        if (!applies("required", field)) return applies("partial", field) ? optionalField(field) : field;
        return {
          ...field,
          optional: false,
          shape: unionOf(membersOf(field.shape).filter((each) => !isKeyword(each, "undefined"))),
        };
      }),
    ),
  );
}
