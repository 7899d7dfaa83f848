import type { TypeQueries } from "../../checker/type-queries";
import type { Value } from "../../evaluate/value";
import { alternatives, isNullish, oneOrMany, own, truthOf } from "../../evaluate/value-queries";
import type { ts } from "../../load/compiler";
import { accessedKey, isFromPackage } from "../../load/syntax";
import type { ChangesOf } from "../../services/gateway";
import { isSendingMethod } from "../../support/sending-methods";
import { useOfArgument } from "../results/after-hooks";
import { Changes } from "./changes";
import { Uses } from "./uses";

/** Tells what the functions of a route, of its gateway and of an alias may do to a request and its answer. */
export function routeChanges(types: TypeQueries): ChangesOf {
  return (gateway, route) => {
    const changesParams = (read: (uses: Uses) => void) => {
      const uses = new Uses(types.checker, gateway);
      read(uses);
      return (
        uses.has(["params"]) ||
        uses.has(["req"], "passed") ||
        ["$params", "query", "body"].some((key) => uses.has(["req", key]))
      );
    };
    const byMiddleware = (...lists: (Value | undefined)[]) =>
      changesParams((uses) => {
        for (const middleware of lists.flatMap(ownFunctions)) uses.read(middleware, ["req"]);
      });
    const byHook = changesParams((uses) => {
      for (const hook of ownFunctions(own(route, "onBeforeCall"))) uses.read(hook, []).read(hook, ["req"], 2);
    });
    const handsDataOn = (hook: Value) => {
      if (hook.kind !== "function") return truthOf(hook) === false;
      const isSend = (call: ts.CallExpression) => isSendingMethod(accessedKey(call.expression));
      const changes = new Changes(types, gateway, isSend, () => types.checker.getUnknownType());
      return useOfArgument(hook.node, 4, changes) === "returns";
    };
    const after = own(route, "onAfterCall");
    const params = byHook || byMiddleware(own(route, "use"), own(gateway.settings, "use"));
    const result = after !== undefined && !alternatives(after).every(handsDataOn);
    const errors = [route, gateway.settings].some((holder) => !isNullish(own(holder, "onError")));
    return (alias) => ({ params: params || byMiddleware(alias), result, errors });
  };
}

function ownFunctions(list: Value | undefined): Value[] {
  return oneOrMany(list).filter((each) => each.kind === "function" && !isFromPackage(each.node));
}
