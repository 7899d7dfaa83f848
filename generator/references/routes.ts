import { evaluate } from "../evaluate/language/expressions";
import type { Value } from "../evaluate/value";
import { asObject } from "../evaluate/value-builders";
import { alternatives, own, textOf } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import type { ServiceDefinition } from "../services/definitions";
import { aliasTarget, entriesIn, isGateway, restTarget } from "../services/gateway/aliases";
import { settledValue } from "./constants";
import { located, type RouteReference, type Sources, type WhitelistEntry } from "./reference";

/** The aliases and whitelist entries in a gateway's `settings.routes`. */
export function routeReferences(service: ServiceDefinition): RouteReference[] {
  return isGateway(service)
    ? entriesIn(own(service.settings, "routes")).flatMap((route) => referencesIn(route, [service]))
    : [];
}

/** Those of a route that is written where it is given to `addRoute`. */
export function addedRouteReferences(
  { evaluator, types, owners }: Omit<Sources, "services">,
  expression: ts.Expression,
): RouteReference[] {
  const node = settledValue(types.checker, expression);
  if (!ts.isObjectLiteralExpression(node)) return [];
  const scope = evaluator.modules.scopeOf(node.getSourceFile());
  const route = evaluator.afresh({ node, scope }, () => evaluate(evaluator, node, scope));
  // It was evaluated without the variables of its function, so only what is written in it can be trusted.
  const isInside = (part: ts.Node) => ts.findAncestor(part, (holder) => holder === node) !== undefined;
  return referencesIn(route, owners.servicesAt(expression)).filter(({ target }) => isInside(target));
}

function referencesIn(route: Value, services: ServiceDefinition[]): RouteReference[] {
  const aliases = own(route, "aliases");
  const whitelist = own(route, "whitelist");
  const masks = entriesIn(whitelist).map((mask): WhitelistEntry => {
    const text = textOf(mask);
    return {
      kind: "whitelist",
      ...located(mask.node),
      names: text === undefined ? undefined : [text],
      services,
      mask,
    };
  });
  const targets = (aliases ? [...asObject(aliases).members] : []).flatMap(([path, { value }]) =>
    alternatives(value).flatMap((alias): RouteReference[] => {
      if (path.startsWith("REST ")) {
        const rest = restTarget(alias);
        if (!rest) return [];
        const names = rest.entries.map(({ name }) => name);
        return [
          { kind: "rest-alias", ...located(rest.value.node), names, isListed: rest.isListed, services, path },
        ];
      }
      const found = aliasTarget(alias);
      if (!found) return [];
      const place = located(found.value.node, found.prefix.length);
      return [{ kind: "alias", ...place, names: [found.name], services, path, whitelist }];
    }),
  );
  return [...masks, ...targets];
}
