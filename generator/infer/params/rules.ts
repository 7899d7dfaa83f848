import { docOf } from "../../checker/docs";
import type { TypeQueries } from "../../checker/type-queries";
import type { Shape } from "../../contracts/shape";
import { mergeDefaults } from "../../evaluate/deep-merge";
import { toPlain } from "../../evaluate/to-plain";
import { warnUnreadable } from "../../evaluate/unreadable";
import type { Member, Value } from "../../evaluate/value";
import { findFault, own } from "../../evaluate/value-queries";
import { placeOf } from "../../load/syntax";
import type { ActionDefinition } from "../../services/definitions";
import { readValidatorSchema } from "../../validators/fastest";
import { isZodShape, isZodValue } from "../../validators/zod/values";
import type { InputOwner } from "./inputs";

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

export function rulesInput(
  types: TypeQueries,
  layers: [Member, ...Member[]],
  { subject, annotation }: InputOwner,
): Shape {
  const [winner] = layers;
  const merged = mergeRules(layers);
  const { declarations } = types;
  const { shape, problems } = readValidatorSchema(toPlain(merged), {
    annotation: annotation(),
    declarations,
  });
  if (problems.length > 0 && findFault(merged)) {
    warnUnreadable(types.project.warn, merged, {
      code: "unreadable-params",
      subject,
      outcome: "part of it is untyped",
      mend: "",
    });
  } else
    for (const problem of problems)
      types.project.warn("unreadable-params", `${subject}: ${problem}`, placeOf(winner.node));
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

/** An action's merged rules as plain data; nothing where it has none, or another kind of schema. */
export function rulesOf({ params: [first, ...rest] }: ActionDefinition): unknown {
  return first && isRules(first) ? toPlain(mergeRules([first, ...rest])) : undefined;
}
