import { isMethodCall, isSiblingCall, type MethodCall } from "../infer/call-sites";
import { propertyIn } from "../infer/call-types";
import type { Inference } from "../infer/inference";
import { ts, walk } from "../load/compiler";
import { settledValue } from "./constants";
import { isGateway } from "./gateway";
import { written } from "./syntax";

/** One message that the source sends: a call, an item of an `mcall`, or an event. */
export interface Send {
  kind: "call" | "sibling" | "event";
  /** What names the action or the event. */
  target: ts.Node;
  /** Nothing where the name is built at run time. */
  names: string[] | undefined;
  /** `hidden` behind a spread. */
  params: ts.Expression | "hidden" | undefined;
  options?: ts.Expression | undefined;
}

export interface Traffic {
  sends: Send[];
  /** Patterns that are listened to from code: `this.subscribe(...)`, `broker.localBus.on(...)`. */
  subscriptions: string[];
  /** The gateway routes that are given to `addRoute`, the method or the action. */
  routes: ts.Expression[];
}

export function findTraffic(inference: Inference, files: ts.SourceFile[]): Traffic {
  const traffic: Traffic = { sends: [], subscriptions: [], routes: [] };
  for (const file of files) {
    inference.wrappers.settleImports(file);
    walk(file, (node) => {
      if (!isMethodCall(node)) return;
      const sends = sendsOf(inference, node);
      traffic.sends.push(...sends);
      for (const { names, params } of sends) {
        const route =
          params !== "hidden" &&
          names?.every((name) => /\baddRoute$/.test(name)) &&
          propertyIn(params, "route");
        if (route) traffic.routes.push(route);
      }
      const [pattern] = node.arguments;
      if (
        pattern &&
        node.expression.getText() === "this.addRoute" &&
        inference.sites.ownersAt(node).some(({ service }) => isGateway(service))
      )
        traffic.routes.push(pattern);
      if (pattern && /(?:^this\.subscribe|\blocalBus\.on(?:ce)?)$/.test(node.expression.getText()))
        traffic.subscriptions.push(...(namesOf(inference, pattern) ?? []));
    });
  }
  return traffic;
}

function sendsOf(inference: Inference, call: MethodCall): Send[] {
  const { name: method, expression: receiver } = call.expression;
  const [first, second, options] = call.arguments;
  const paramsIn = (node: ts.Expression | undefined) => (node && ts.isSpreadElement(node) ? "hidden" : node);
  if (isSiblingCall(call)) {
    const isService = inference.sites.ownersAt(call).length > 0;
    return isService
      ? [{ kind: "sibling", target: method, names: [method.text], params: paramsIn(first) }]
      : [];
  }
  const isSend = /^(?:m?call|emit|broadcast|broadcastLocal)$/.test(method.text);
  if (!isSend || !first || !inference.sites.isMessenger(receiver)) return [];
  if (method.text === "mcall") return itemsOf(inference, first).map((item) => itemSend(inference, item));
  const kind = method.text === "call" ? "call" : "event";
  return [{ kind, target: first, names: namesOf(inference, first), params: paramsIn(second), options }];
}

function namesOf({ sites }: Inference, node: ts.Expression): string[] | undefined {
  if (ts.isSpreadElement(node)) return undefined;
  // A cast does not change which name is sent. Only `as Dynamic` asks us not to look.
  const isCast = ts.isAssertionExpression(node) && !/\bDynamic$/.test(node.type.getText());
  return (isCast ? sites.namesOf(written(node)) : undefined) ?? sites.namesOf(node);
}

/** The `{ action, params }` items of an `mcall`; what cannot be taken apart counts as one. */
function itemsOf(inference: Inference, list: ts.Expression): ts.Node[] {
  const node = settledValue(inference.checker, list);
  if (ts.isArrayLiteralExpression(node))
    return node.elements.flatMap((item) =>
      ts.isSpreadElement(item) ? itemsOf(inference, item.expression) : item,
    );
  if (ts.isObjectLiteralExpression(node)) {
    return node.properties.map((item) =>
      ts.isPropertyAssignment(item)
        ? item.initializer
        : ts.isShorthandPropertyAssignment(item)
          ? item.name
          : item,
    );
  }
  const mapper = isMethodCall(node) && node.expression.name.text === "map" ? node.arguments[0] : undefined;
  return [mapper && ts.isArrowFunction(mapper) ? mapper.body : node];
}

function itemSend(inference: Inference, item: ts.Node): Send {
  const node = ts.isExpression(item) ? settledValue(inference.checker, item) : undefined;
  const action = propertyIn(node, "action");
  const spread =
    node && ts.isObjectLiteralExpression(node) ? node.properties.findLast(ts.isSpreadAssignment) : undefined;
  const stands = (value: ts.Node | undefined) => !spread || (value !== undefined && value.pos > spread.pos);
  const params = propertyIn(node, "params");
  return {
    kind: "call",
    target: action ?? item,
    names: action && stands(action) ? namesOf(inference, action) : undefined,
    params: stands(params) ? params : "hidden",
  };
}
