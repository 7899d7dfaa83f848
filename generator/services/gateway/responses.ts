import type { Endpoint } from "../../contracts/endpoint";
import type { Value } from "../../evaluate/value";
import { own, textOf } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import { accessedKey, returnedBy, walk, written } from "../../load/syntax";
import type { ActionDefinition } from "../definitions";

/** The values that a handler gives a key of the meta. `isSure` says that no call gets past without one. */
function assigned(
  handler: Value | undefined,
  key: string,
): { values: (string | undefined)[]; isSure: boolean } {
  const found = { values: [] as (string | undefined)[], isSure: false };
  if (handler?.kind !== "function" || !handler.node.body) return found;
  const {
    node,
    node: { body },
  } = handler;
  walk(body, (each) => {
    if (
      !ts.isBinaryExpression(each) ||
      each.operatorToken.kind !== ts.SyntaxKind.EqualsToken ||
      accessedKey(each.left) !== key
    )
      return;
    const value = written(each.right);
    found.values.push(ts.isLiteralExpression(value) ? value.text : undefined);
    found.isSure ||= each.parent.parent === body && returnedBy(node).every(({ pos }) => pos > each.pos);
  });
  return found;
}

/** What an action says of its HTTP response, by an option or through `ctx.meta`. */
export function responseOf(
  action: ActionDefinition | undefined,
): Pick<Endpoint, "statuses" | "responseType"> {
  const status = assigned(action?.handler?.value, "$statusCode");
  const type = assigned(action?.handler?.value, "$responseType");
  const statuses = status.values.map((each) => (each && /^[1-5]\d\d$/.test(each) ? each : "2XX"));
  const isOneType = type.isSure && new Set(type.values).size === 1;
  return {
    statuses: [...new Set([...(status.isSure ? [] : ["200"]), ...statuses])].sort(),
    responseType:
      type.values.length > 0
        ? (isOneType && type.values[0]) || "*/*"
        : textOf(own(action?.options, "responseType")),
  };
}
