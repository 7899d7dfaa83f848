import type { Value } from "../../evaluate/value";
import { isExactly, own, textOf, valuesIn } from "../../evaluate/value-queries";
import type { Inference } from "../../infer/inference";
import { ts } from "../../load/compiler";
import { isFromPackage, isWithin, keyText, written } from "../../load/syntax";
import { keyNodeOf } from "../../references/options";
import { type CallSite, located } from "../../references/reference";
import type { ParamKey, Subject } from "../snapshot";

/** The keys that are written out in a call's params, each with the field that it stands for. */
export function paramKeysOf(
  inference: Inference,
  site: CallSite,
  subject: Subject,
  names: string[],
): ParamKey[] {
  const [name, another] = names;
  const literal = typeof site.params === "object" ? written(site.params) : undefined;
  if (name === undefined || another !== undefined || !literal || !isWithin(literal, site.call)) return [];
  const { actions, services, inputs, types } = inference;
  const ends =
    subject === "action"
      ? (actions.get(name) ?? [])
      : services.flatMap(({ listeners, consumers }) =>
          (subject === "channel" ? consumers : listeners).filter((each) => each.name === name),
        );
  const schemas = [
    ...ends.flatMap(({ params }) => params),
    ...(subject === "event" ? services.flatMap(({ emits }) => emits.get(name) ?? []) : []),
  ];
  const annotated = (path: string[]) =>
    ends.flatMap(({ handler }) => {
      const parameter = inputs.annotations.firstParameterOf(handler);
      const holder = types.memberType(parameter?.params ?? parameter?.type, ...path.slice(0, -1));
      return (
        (holder && types.checker.getNonNullableType(holder).getProperty(path.at(-1) ?? "")?.declarations) ??
        []
      );
    });
  return keysIn(literal, []).map(({ node, path }) => {
    const declared = schemas.flatMap(({ value }) => fieldIn(value, path, new Set()) ?? []);
    const targets = (declared.length > 0 ? declared : annotated(path)).filter((each) => !isFromPackage(each));
    return {
      span: located(node).range,
      subject,
      name,
      path,
      targets: targets.map((each) => located(keyNodeOf(each)).range),
    };
  });
}

function keysIn(node: ts.Expression, above: string[]): { node: ts.Node; path: string[] }[] {
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap((item) => keysIn(written(item), above));
  return (ts.isObjectLiteralExpression(node) ? [...node.properties] : []).flatMap((property) => {
    const key = keyText(property.name);
    if (!property.name || key === undefined) return [];
    const path = [...above, key];
    return [
      { node: property.name, path },
      ...(ts.isPropertyAssignment(property) ? keysIn(written(property.initializer), path) : []),
    ];
  });
}

/** The property that declares a path, in rules or among the arguments of a schema library's calls. */
function fieldIn(schema: Value, path: string[], seen: Set<Value>): ts.Node | undefined {
  const [key = "", ...rest] = path;
  if (seen.has(schema)) return undefined;
  seen.add(schema);
  const isRule =
    schema.kind === "object" && /^(?:object|array|multi)$/.test(textOf(own(schema, "type")) ?? "");
  const field = schema.kind === "object" && !isRule ? schema.members.get(key) : undefined;
  // A mask, as in `pick({ id: true })`, declares nothing.
  if (field && !isExactly(field.value, true))
    return rest.length === 0 ? field.node : fieldIn(field.value, rest, new Set());
  // The arguments come before the schema that they extend.
  const parts = schema.kind === "object" && !isRule ? schema.gaps : valuesIn(schema).toReversed();
  return parts.reduce<ts.Node | undefined>((found, part) => found ?? fieldIn(part, path, seen), undefined);
}
