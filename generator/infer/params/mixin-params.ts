import type { Field, Shape } from "../../contracts/shape";
import { keyword, unionOf, withOtherKeys } from "../../contracts/shape-builders";
import { isKeyword, membersOf, resolveShape } from "../../contracts/shape-queries";
import { mergeDefaults } from "../../evaluate/deep-merge";
import { toPlain } from "../../evaluate/to-plain";
import type { Value } from "../../evaluate/value";
import { own } from "../../evaluate/value-queries";
import { placeOf } from "../../load/syntax";
import {
  type BuiltinHost,
  type BuiltinParams,
  builtinIn,
  paramsKey,
  type Rules,
} from "../../services/builtin";
import type { ActionDefinition } from "../../services/definitions";
import { readValidatorSchema } from "../../validators/fastest";
import type { Input, InputOwner } from "./inputs";
import { isRules, withFieldDocs } from "./rules";

/** A known mixin's rules for an action, with the service's amendments and the mixin's finer types. */
export function builtinInput(
  host: BuiltinHost,
  action: ActionDefinition,
  reader: InputOwner,
): Input | undefined {
  const known: BuiltinParams | undefined = builtinIn(own(action.options, paramsKey));
  const handler = builtinIn(action.handler?.value);
  if (!known && !handler?.takes) return undefined;
  const isMergeable = action.params.every(isRules);
  if (!isMergeable && !known?.overwrites) return undefined;

  const merged = isMergeable ? own(action.options, "params") : undefined;
  const written = merged && (toPlain(merged) as Rules | undefined);
  const rules = known?.rewrite ? known.rewrite(host, written, action.options) : written;
  const annotation = handler ? handler.takes?.(host) : reader.annotation();
  if (!rules) return handler && annotation ? { shape: annotation, source: "annotation" } : undefined;

  const { shape, problems } = readValidatorSchema(rules, {
    ...(annotation && { annotation }),
    declarations: host.declarations,
  });
  const place = placeOf(action.params[0]?.node ?? action.service.node);
  for (const problem of problems) host.warn("unreadable-params", `${reader.subject}: ${problem}`, place);

  // The mixin's own rules stand at the same node as its marker.
  const amendments = action.params
    .map(({ value }) => value)
    .filter(({ node }) => node !== (known ?? handler)?.node);
  const amended = amendments.reduceRight<Value | undefined>(
    (loser, winner) => (loser ? mergeDefaults(winner, loser) : winner),
    undefined,
  );
  const finer = (known?.refine?.(host) ?? []).filter(({ name }) => !own(amended, name));
  // A handler that stores whatever it is given takes other keys too, unless the rules forbid them.
  const expected = handler && annotation && resolveShape(annotation, host.declarations);
  const isOpen = rules === written && !rules.$$strict && expected?.kind === "object" && expected.indexes;
  const whole = isOpen && shape.kind === "object" ? withOtherKeys(shape, keyword("any")) : shape;
  return {
    shape: refine(withFieldDocs(whole, amended), finer),
    source: "schema",
    rules,
  };
}

/** Swaps in the finer types. The rules still decide whether a key may be absent, and whether it may be a list. */
function refine(shape: Shape, finer: Field[]): Shape {
  if (shape.kind !== "object") return shape;
  const fields = shape.fields.map((field) => {
    const better = finer.find(({ name }) => name === field.name);
    if (!better) return field;
    const members = membersOf(field.shape);
    const takesList = members.some((each) => each.kind === "array");
    const kept = membersOf(better.shape).filter((each) => takesList || each.kind !== "array");
    const absent = members.filter((each) => isKeyword(each, "null", "undefined"));
    return { ...field, ...better, shape: unionOf([...kept, ...absent]) };
  });
  return { ...shape, fields };
}
