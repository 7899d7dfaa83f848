import { own, textOf } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import { accessedKey, isAccess, propertyIn, walk, written } from "../load/syntax";
import type { ListenerDefinition, ServiceDefinition } from "../services/definitions";
import { isGateway } from "../services/gateway/aliases";
import { isSendingMethod } from "../support/sending-methods";
import { callSitesOf, escapedSite } from "./call-sites";
import { Helpers } from "./helpers";
import { namesAt } from "./names";
import { keyNodeOf, optionReferences, referencesInArguments } from "./options";
import { isOwnContext } from "./receivers";
import { isCallSite, type Listening, located, type Reference, type Sources } from "./reference";
import { addedRouteReferences, routeReferences } from "./routes";

/** Every place in the files, and in the services' definitions, that names an action or an event. `methods` picks among calls. */
export function findReferences(sources: Sources, files: ts.SourceFile[], methods?: RegExp): Reference[] {
  const references: Reference[] = sources.services.flatMap((service) => [
    ...listenersOf(service),
    ...routeReferences(service),
    ...optionReferences(service),
  ]);
  const calls: ts.CallExpression[] = [];
  for (const file of files) {
    walk(file, (node) => {
      if (!methods && ts.isPropertyAccessExpression(node)) references.push(...escapedSite(sources, node));
      if (!ts.isCallExpression(node)) return;
      calls.push(node);
      if (methods && !methods.test(accessedKey(written(node.expression)) ?? "")) return;
      if (needsTypes(sources, node)) sources.types.definitionCalls.settleAll(file);
      references.push(...referencesInCall(sources, node));
    });
  }
  const helpers = new Helpers(sources, calls);
  return references.flatMap((each): Reference[] => (isCallSite(each) ? helpers.expand(each) : [each]));
}

/** Settling a file's `defineService` is dear, and `ctx.call("a.b")` in a handler can be read without it. */
function needsTypes({ owners, types }: Sources, call: ts.CallExpression): boolean {
  const callee = written(call.expression);
  const [first] = call.arguments;
  if (!isAccess(callee) || !first) return false;
  const method = accessedKey(callee);
  const isLiteral = ts.isStringLiteralLike(first);
  if (method === undefined || method === "bind" || method === "apply" || isSendingMethod(method))
    return !isLiteral || !isOwnContext(owners, types.checker, written(callee.expression));
  return !isLiteral && /^(?:subscribe|once|on|addRoute|waitForServices|clean|del)$/.test(method);
}

function referencesInCall(sources: Sources, call: ts.CallExpression): Reference[] {
  const callee = written(call.expression);
  const [first] = call.arguments;
  const text = first && isAccess(callee) ? callee.getText() : "";
  const inArguments = referencesInArguments(sources, call, text);
  if (inArguments.length > 0) return inArguments;
  if (first && /(?:^this\.subscribe|\blocalBus\.on(?:ce)?)$/.test(text))
    return [
      {
        kind: "subscription",
        ...located(first),
        names: namesAt(sources, first),
        services: sources.owners.servicesAt(call),
      },
    ];
  if (first && text === "this.addRoute" && sources.owners.servicesAt(call).some(isGateway))
    return addedRouteReferences(sources, first);
  return callSitesOf(sources, call).flatMap((site) => {
    const { names, params } = site;
    const route =
      params !== "hidden" && names?.every((name) => /\baddRoute$/.test(name)) && propertyIn(params, "route");
    return [site, ...(route ? addedRouteReferences(sources, route) : [])];
  });
}

function listenersOf(service: ServiceDefinition): Listening[] {
  return [...service.listeners, ...service.consumers].map((listener) => ({
    kind: listener.isConsumer ? "consumer" : "listener",
    ...located(nameNodeOf(listener)),
    names: [listener.name],
    services: [service],
  }));
}

/** What spells the name that a listener hears: its `name` option, or else its key. */
export function nameNodeOf({
  name,
  options,
  service,
  declarations: [entry = service.node],
}: ListenerDefinition): ts.Node {
  const renamed = own(options, "name");
  return renamed && textOf(renamed) === name ? renamed.node : keyNodeOf(entry);
}
