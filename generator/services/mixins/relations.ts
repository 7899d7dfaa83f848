import type { Shape } from "../../contracts/shape";
import { arrayOf, globalType } from "../../contracts/shape-builders";
import { membersOf, resolveShape } from "../../contracts/shape-queries";
import type { Value } from "../../evaluate/value";
import { asObject } from "../../evaluate/value-builders";
import { isNullish, own, textOf } from "../../evaluate/value-queries";
import { type BuiltinHost, builtinIn } from "../builtin";

/**
 * The entity that a populate rule fetches, where its action is a database mixin's own and nothing reshapes the
 * result. The rule is an action's name, an object with `action`, or a handler, of which nothing is known.
 * With `mayNest`, the call may ask for fields of that entity to be populated too.
 */
export function populatedEntity(host: BuiltinHost, rule: Value, mayNest: boolean): Shape | undefined {
  const isObject = rule.kind === "object";
  if (isObject && (rule.gaps.length > 0 || !isNullish(own(rule, "handler")))) return undefined;
  const name = textOf(isObject ? own(rule, "action") : rule);
  for (const peer of host.peers()) {
    const action = peer.service.actions.find((each) => each.name === name);
    const value = action?.handler?.value;
    const handler = value?.kind === "builtin" ? builtinIn(value) : undefined;
    if (!action || !handler || action.after.length > 0) continue;
    if (action.key !== "get" && action.key !== "resolve") continue;
    const params = isObject ? own(rule, "params") : undefined;
    const isNesting =
      mayNest ||
      (isObject &&
        (!isNullish(own(rule, "populate")) ||
          !isNullish(own(params, "populate")) ||
          (params && asObject(params).gaps.length > 0)));
    const entity = isNesting ? handler.entities?.any(peer) : handler.entities?.usual(peer);
    const isWhole =
      isNullish(params) ||
      (params?.kind === "object" &&
        params.gaps.length === 0 &&
        !params.members.has("fields") &&
        !params.members.has("excludeFields"));
    return entity && (isWhole ? entity : globalType("Partial", entity));
  }
  return undefined;
}

/** What stands for the ids in `key` once they are populated: one entity, a list, or either. */
export function inPlaceOf(key: Shape, item: Shape, { declarations }: BuiltinHost): Shape[] {
  const members = membersOf(resolveShape(key, declarations));
  if (members.some((each) => each.kind === "array")) return [arrayOf(item)];
  const isVague = members.some(
    (each) => each.kind === "global" || (each.kind === "keyword" && each.name === "unknown"),
  );
  return isVague ? [item, arrayOf(item)] : [item];
}
