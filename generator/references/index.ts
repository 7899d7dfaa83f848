import { own, textOf } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import { isAccess, propertyIn, walk, written } from "../load/syntax";
import type { ServiceDefinition } from "../services/definitions";
import { callSitesOf } from "./call-sites";
import { namesAt } from "./names";
import { type Listening, located, type Reference, type Sources } from "./reference";
import { addedRouteReferences, isGateway, routeReferences } from "./routes";

/** Every place in the files, and in the services' definitions, that names an action or an event. */
export function findReferences(sources: Sources, files: ts.SourceFile[]): Reference[] {
  const references: Reference[] = sources.services.flatMap((service) => [
    ...listenersOf(service),
    ...routeReferences(service),
  ]);
  for (const file of files) {
    sources.types.definitionCalls.settleAll(file);
    walk(file, (node) => {
      if (ts.isCallExpression(node)) references.push(...referencesInCall(sources, node));
    });
  }
  return references;
}

function referencesInCall(sources: Sources, call: ts.CallExpression): Reference[] {
  const callee = written(call.expression);
  if (!isAccess(callee)) return [];
  const [first] = call.arguments;
  const text = first ? callee.getText() : "";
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
  return service.listeners.map(({ name, options, declarations: [entry = service.node] }) => {
    const renamed = own(options, "name");
    const key = ts.getNameOfDeclaration(entry as ts.Declaration) ?? entry;
    const target =
      renamed && textOf(renamed) === name
        ? renamed.node
        : ts.isComputedPropertyName(key)
          ? key.expression
          : key;
    return { kind: "listener", ...located(target), names: [name], services: [service] };
  });
}
