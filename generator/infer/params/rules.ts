import { docOf } from "../../checker/docs";
import type { TypeQueries } from "../../checker/type-queries";
import type { Shape } from "../../contracts/shape";
import { isKeyword, partsOf } from "../../contracts/shape-queries";
import { mergeDefaults } from "../../evaluate/deep-merge";
import { toPlain } from "../../evaluate/to-plain";
import { warnUnreadable } from "../../evaluate/unreadable";
import type { Member, Value } from "../../evaluate/value";
import { findFault, own } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import { placeOf, walk } from "../../load/syntax";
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

const exactOutputs = new WeakMap<ActionDefinition, Shape | undefined>();

/** What the handler gets from an action's own rules, where they are plain data and leave nothing vague. */
export function exactOutputOfRules(action: ActionDefinition): Shape | undefined {
  if (!exactOutputs.has(action)) exactOutputs.set(action, readExactOutput(action));
  return exactOutputs.get(action);
}

function readExactOutput({ params: [rules, ...inherited] }: ActionDefinition): Shape | undefined {
  if (!rules || inherited.length > 0 || !isRules(rules) || !ts.isPropertyAssignment(rules.node))
    return undefined;
  // Written in place and with no cast, or the compiler may know more or less of them than we do.
  let isLiteral = true;
  walk(rules.node.initializer, (node) => {
    const isKey = (node.parent as ts.NamedDeclaration).name === node && ts.isPropertyAssignment(node.parent);
    isLiteral &&= isKey || literalKinds.has(node.kind);
    return isLiteral;
  });
  if (!isLiteral) return undefined;
  const { shape, problems } = readValidatorSchema(toPlain(rules.value), { view: "output" });
  return problems.length === 0 && isExact(shape) ? withFieldDocs(shape, rules.value) : undefined;
}

const literalKinds = new Set([
  ts.SyntaxKind.ObjectLiteralExpression,
  ts.SyntaxKind.PropertyAssignment,
  ts.SyntaxKind.ArrayLiteralExpression,
  ts.SyntaxKind.StringLiteral,
  ts.SyntaxKind.NumericLiteral,
  ts.SyntaxKind.RegularExpressionLiteral,
  ts.SyntaxKind.PrefixUnaryExpression,
  ts.SyntaxKind.TrueKeyword,
  ts.SyntaxKind.FalseKeyword,
]);

function isExact(shape: Shape): boolean {
  if (shape.kind === "global") return shape.name === "Date";
  const isVague =
    isKeyword(shape, "any", "unknown", "object", "never") ||
    (shape.kind === "object" && shape.fields.length === 0);
  return !isVague && partsOf(shape).every(isExact);
}
