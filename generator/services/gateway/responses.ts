import type { Endpoint } from "../../contracts/endpoint";
import type { Value } from "../../evaluate/value";
import { alternatives, isNullish, oneOrMany, own, textOf, truthOf } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import { accessedKey, isAccess, isChanged, parametersOf, returnedBy, walk, written } from "../../load/syntax";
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

/** Whether an `onAfterCall` gives back the data that it got, as it is. */
function handsDataOn(hook: Value): boolean {
  if (hook.kind !== "function") return truthOf(hook) === false;
  const data = parametersOf(hook.node)[4]?.name.getText();
  const returned = returnedBy(hook.node);
  let isTouched = false;
  walk(hook.node, (node) => {
    isTouched ||=
      (ts.isIdentifier(node) || isAccess(node)) &&
      node.getText().split(/[.[?]/)[0] === data &&
      isChanged(node);
  });
  return !isTouched && returned.length > 0 && returned.every((each) => written(each).getText() === data);
}

/** What the functions of a route, of its gateway and of an alias may do to a request and its answer. */
export function changesOf(settings: Value, route: Value, alias: Value): Endpoint["changes"] {
  const before = [own(route, "onBeforeCall"), own(route, "use"), own(settings, "use"), alias].flatMap(
    oneOrMany,
  );
  const after = own(route, "onAfterCall");
  return {
    params: before.some(
      (each) => each.kind === "function" && /\$params\b|\.(?:query|body)\b/.test(each.node.getText()),
    ),
    result: after !== undefined && !alternatives(after).every(handsDataOn),
    errors: [route, settings].some((holder) => !isNullish(own(holder, "onError"))),
  };
}
