import type { Scope } from "../evaluate/scope";
import type { Value } from "../evaluate/value";
import { alternatives } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import { isAccess, walk } from "../load/syntax";
import type { ActionDefinition } from "../services/definitions";
import { functionsNamed } from "../services/named-functions";
import { callSitesOf } from "./call-sites";
import type { Sources } from "./reference";

/** Whether an action may call another: in its handler or hooks, or in any function of the project that they mention. */
export function makesCalls(sources: Sources, action: ActionDefinition): boolean {
  const { handler, after, errorHandlers, service } = action;
  const reached = new Map<ts.Node, Scope | undefined>();
  const reach = (value: Value | undefined) => {
    for (const each of value ? alternatives(value) : [])
      if (each.kind === "function" && !reached.get(each.node)) reached.set(each.node, each.scope);
  };
  for (const value of [handler?.value, ...after, ...errorHandlers]) reach(value);
  let isFound = false;
  for (const [body, scope] of reached) {
    walk(body, (node) => {
      if (ts.isCallExpression(node))
        isFound ||= callSitesOf(sources, node).some(({ kind }) => kind === "call" || kind === "sibling");
      // A wrapper holds its function in a variable, which only the evaluator can tell.
      if (ts.isIdentifier(node)) reach(scope?.find(node.text)?.value);
      const isMention = ts.isIdentifier(node) || isAccess(node);
      if (isMention && ts.isCallExpression(node.parent))
        for (const each of functionsNamed(sources.types.checker, [service], node))
          if (!reached.has(each)) reached.set(each, undefined);
      return !isFound;
    });
  }
  return isFound;
}
