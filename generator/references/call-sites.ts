import { ts } from "../load/compiler";
import {
  accessedKey,
  heldBy,
  isAccess,
  isMethodCall,
  isThis,
  keyText,
  outermost,
  propertyIn,
  written,
} from "../load/syntax";
import { variableAt } from "../load/variables";
import { isSendingMethod, sendingMethods } from "../support/sending-methods";
import { settledValue } from "./constants";
import { namesAt } from "./names";
import { isContextOrBroker, looksLikeCall } from "./receivers";
import { type CallSite, located, type Sources } from "./reference";

/** The messages that one call expression sends: none, one, or the items of an `mcall` in their order. */
export function callSitesOf(sources: Sources, call: ts.CallExpression): CallSite[] {
  const callee = unbound(sources.types.checker, call);
  return isAccess(callee) ? (siblingSite(sources, call, callee) ?? brokerSites(sources, call, callee)) : [];
}

/** The method behind `const call = ctx.call.bind(ctx)`. Any other callee is itself. */
function unbound(checker: ts.TypeChecker, call: ts.CallExpression): ts.Expression {
  const callee = written(call.expression);
  const declaration =
    ts.isIdentifier(callee) && call.arguments.length > 0
      ? variableAt(checker, callee)?.valueDeclaration
      : undefined;
  const value =
    declaration &&
    ts.isVariableDeclaration(declaration) &&
    declaration.initializer &&
    written(declaration.initializer);
  const isBound =
    value && isMethodCall(value) && value.expression.name.text === "bind" && value.arguments.length === 1;
  return isBound ? written(value.expression.expression) : callee;
}

/** `ctx.call` where it is not called but handed on, which sends what we cannot see. */
export function escapedSite(sources: Sources, access: ts.PropertyAccessExpression): CallSite[] {
  const method = access.name.text;
  const { parent } = outermost(access);
  const call = ts.findAncestor(
    access,
    (node) => ts.isCallExpression(node) || (ts.isStatement(node) && "quit"),
  );
  if (!isSendingMethod(method) || !call || !ts.isCallExpression(call) || written(call.expression) === access)
    return [];
  const isKept = accessedKey(parent) === "bind" && ts.isVariableDeclaration(outermost(call).parent);
  const isUsed =
    /^(?:bind|call|apply)$/.test(accessedKey(parent) ?? "") && written(call.expression) === parent;
  if (isKept || !isUsed || !isContextOrBroker(sources, access.expression)) return [];
  const kind = kindOfSend(method);
  const services = sources.owners.servicesAt(call);
  return [
    { kind, ...located(access), names: undefined, services, call, givesResult: false, params: "hidden" },
  ];
}

const kindOfSend = (method: string) => sendingMethods[method] ?? "call";

const paramsIn = (node: ts.Expression | undefined) => (node && ts.isSpreadElement(node) ? "hidden" : node);

/** `this.actions.key(...)`, also by way of `const self = this`. */
function siblingSite(
  sources: Sources,
  call: ts.CallExpression,
  callee: ts.AccessExpression,
): CallSite[] | undefined {
  const holder = written(callee.expression);
  if (!isAccess(holder) || accessedKey(holder) !== "actions") return undefined;
  const object = written(holder.expression);
  const alias = ts.isIdentifier(object)
    ? variableAt(sources.types.checker, object)?.valueDeclaration
    : undefined;
  const self = (alias && ts.isVariableDeclaration(alias) && alias.initializer) || object;
  if (!isThis(self)) return undefined;
  const services = sources.owners.servicesAt(self);
  // With no service, it is in a mixin that none uses, or in a class that has nothing to do with Moleculer.
  if (services.length === 0 && !ts.findAncestor(self, isSchemaLike)) return [];
  const isSpelt = ts.isPropertyAccessExpression(callee);
  const target = isSpelt ? callee.name : callee.argumentExpression;
  const names = isSpelt ? [callee.name.text] : namesAt(sources, target);
  return [
    {
      kind: "sibling",
      call,
      givesResult: true,
      ...located(target),
      names,
      params: paramsIn(call.arguments[0]),
      options: call.arguments[1],
      services,
    },
  ];
}

function isSchemaLike(node: ts.Node): boolean {
  return (
    ts.isObjectLiteralExpression(node) &&
    node.properties.some(({ name }) => /^(?:actions|methods|mixins)$/.test(keyText(name) ?? ""))
  );
}

function brokerSites(sources: Sources, call: ts.CallExpression, callee: ts.AccessExpression): CallSite[] {
  const [first, second, options] = call.arguments;
  const method = accessedKey(callee) ?? "";
  if (!first || !isSendingMethod(method)) return [];
  const isSure = isContextOrBroker(sources, callee.expression);
  if (!isSure && !(method === "call" && looksLikeCall(sources, callee.expression, first))) return [];
  if (method === "mcall") return itemsOf(sources, first).map((item) => itemSite(sources, call, item, second));
  const kind = kindOfSend(method);
  return [
    {
      kind,
      call,
      givesResult: kind === "call",
      ...located(first),
      services: sources.owners.servicesAt(call),
      names: namesAt(sources, first),
      params: paramsIn(ts.isSpreadElement(first) ? first : second),
      options,
      isGuess: !isSure,
    },
  ];
}

/** The `{ action, params }` items of an `mcall`; what cannot be taken apart counts as one. */
function itemsOf(sources: Sources, list: ts.Expression): ts.Node[] {
  const node = settledValue(sources.types.checker, list);
  if (ts.isArrayLiteralExpression(node))
    return node.elements.flatMap((item) =>
      ts.isSpreadElement(item) ? itemsOf(sources, item.expression) : item,
    );
  if (ts.isObjectLiteralExpression(node)) {
    return node.properties.map((item) => heldBy(item) ?? item);
  }
  const mapper = isMethodCall(node) && node.expression.name.text === "map" ? node.arguments[0] : undefined;
  return [mapper && ts.isArrowFunction(mapper) ? mapper.body : node];
}

/** An item with options of its own gets none of the shared ones. */
function itemSite(
  sources: Sources,
  call: ts.CallExpression,
  item: ts.Node,
  shared: ts.Expression | undefined,
): CallSite {
  const node = ts.isExpression(item) ? settledValue(sources.types.checker, item) : undefined;
  const action = propertyIn(node, "action");
  const spread =
    node && ts.isObjectLiteralExpression(node) ? node.properties.findLast(ts.isSpreadAssignment) : undefined;
  const stands = (value: ts.Node | undefined) => !spread || (value !== undefined && value.pos > spread.pos);
  const params = propertyIn(node, "params");
  return {
    kind: "call",
    call,
    givesResult: false,
    ...located(action ?? item),
    services: sources.owners.servicesAt(item),
    names: action && stands(action) ? namesAt(sources, action) : undefined,
    params: stands(params) ? params : "hidden",
    options: propertyIn(node, "options") ?? shared,
  };
}
