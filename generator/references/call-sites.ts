import { isGateway } from "../audit/gateway";
import type { Inference } from "../infer/inference";
import { ts } from "../load/compiler";
import {
  accessedKey,
  isAccess,
  isMethodCall,
  isThis,
  keyText,
  propertyIn,
  walk,
  written,
} from "../load/syntax";
import { variableAt } from "../load/variables";
import type { ServiceDefinition } from "../services/definitions";
import { settledValue } from "./constants";

/** One message that the source sends: a call, an item of an `mcall`, or an event. */
export interface CallSite {
  kind: "call" | "sibling" | "event";
  /** What names the action or the event. */
  target: ts.Node;
  /** Nothing where the name is built at run time. */
  names: string[] | undefined;
  /** `hidden` behind a spread. */
  params: ts.Expression | "hidden" | undefined;
  options?: ts.Expression | undefined;
  /** For `this.actions`, the services that `this` may be: in a mixin, each of those that use it. */
  services?: ServiceDefinition[];
  /** Only the name suggests that the receiver is a context or a broker, so nothing about it is proven. */
  isGuess?: boolean;
}

export interface Traffic {
  sites: CallSite[];
  /** Patterns that are listened to from code: `this.subscribe(...)`, `broker.localBus.on(...)`. */
  subscriptions: string[];
  /** The gateway routes that are given to `addRoute`, the method or the action. */
  routes: ts.Expression[];
}

export function findTraffic(inference: Inference, files: ts.SourceFile[]): Traffic {
  const traffic: Traffic = { sites: [], subscriptions: [], routes: [] };
  for (const file of files) {
    inference.definitionCalls.settleAll(file);
    walk(file, (node) => {
      if (!ts.isCallExpression(node)) return;
      const callee = written(node.expression);
      if (!isAccess(callee)) return;
      traffic.sites.push(...(siblingSite(inference, node, callee) ?? brokerSites(inference, node, callee)));
      const [first] = node.arguments;
      const text = first ? callee.getText() : "";
      const isInGateway = () => inference.sites.ownersAt(node).some(({ service }) => isGateway(service));
      if (first && text === "this.addRoute" && isInGateway()) traffic.routes.push(first);
      if (first && /(?:^this\.subscribe|\blocalBus\.on(?:ce)?)$/.test(text))
        traffic.subscriptions.push(...(namesOf(inference, first) ?? []));
    });
  }
  for (const { names, params } of traffic.sites) {
    const route =
      params !== "hidden" && names?.every((name) => /\baddRoute$/.test(name)) && propertyIn(params, "route");
    if (route) traffic.routes.push(route);
  }
  return traffic;
}

const paramsIn = (node: ts.Expression | undefined) => (node && ts.isSpreadElement(node) ? "hidden" : node);

/** `this.actions.key(...)`, also by way of `const self = this`. */
function siblingSite(
  inference: Inference,
  call: ts.CallExpression,
  callee: ts.AccessExpression,
): CallSite[] | undefined {
  const holder = written(callee.expression);
  if (!isAccess(holder) || accessedKey(holder) !== "actions") return undefined;
  const object = written(holder.expression);
  const alias = ts.isIdentifier(object) ? variableAt(inference.checker, object)?.valueDeclaration : undefined;
  const self = (alias && ts.isVariableDeclaration(alias) && alias.initializer) || object;
  if (!isThis(self)) return undefined;
  const services = [...new Set(inference.sites.ownersAt(self).map(({ service }) => service))];
  // With no service, it is in a mixin that none uses, or in a class that has nothing to do with Moleculer.
  if (services.length === 0 && !ts.findAncestor(self, isSchemaLike)) return [];
  const isSpelt = ts.isPropertyAccessExpression(callee);
  const target = isSpelt ? callee.name : callee.argumentExpression;
  const names = isSpelt ? [callee.name.text] : namesOf(inference, target);
  return [{ kind: "sibling", target, names, params: paramsIn(call.arguments[0]), services }];
}

function isSchemaLike(node: ts.Node): boolean {
  return (
    ts.isObjectLiteralExpression(node) &&
    node.properties.some(({ name }) => /^(?:actions|methods|mixins)$/.test(keyText(name) ?? ""))
  );
}

function brokerSites(inference: Inference, call: ts.CallExpression, callee: ts.AccessExpression): CallSite[] {
  const [first, second, options] = call.arguments;
  const method = accessedKey(callee) ?? "";
  if (!first || !/^(?:m?call|emit|broadcast|broadcastLocal)$/.test(method)) return [];
  const isSure = inference.sites.isContextOrBroker(callee.expression);
  if (!isSure && !(method === "call" && looksLikeCall(inference, callee.expression, first))) return [];
  if (method === "mcall") return itemsOf(inference, first).map((item) => itemSite(inference, item));
  const kind = method === "call" ? "call" : "event";
  return [
    {
      kind,
      target: first,
      names: namesOf(inference, first),
      params: paramsIn(second),
      options,
      isGuess: !isSure,
    },
  ];
}

/** An untyped `this` or parameter, such as a cron job's, that is called with the name of one of our services. */
function looksLikeCall(
  { checker, services }: Inference,
  receiver: ts.Expression,
  name: ts.Expression,
): boolean {
  const node = written(receiver);
  if (!ts.isStringLiteralLike(name) || !services.some(({ prefix }) => name.text.startsWith(`${prefix}.`)))
    return false;
  if (isThis(node)) return !checker.getTypeAtLocation(node).getProperty("call");
  const declaration = ts.isIdentifier(node) ? variableAt(checker, node)?.valueDeclaration : undefined;
  return Boolean(
    declaration && ts.isParameter(declaration) && checker.getTypeAtLocation(node).flags & ts.TypeFlags.Any,
  );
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

function itemSite(inference: Inference, item: ts.Node): CallSite {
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
