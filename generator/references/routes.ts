import { evaluate } from "../evaluate/language/expressions";
import type { Value } from "../evaluate/value";
import { asObject } from "../evaluate/value-builders";
import { alternatives, oneOrMany, own, textOf } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import type { ServiceDefinition } from "../services/definitions";
import { settledValue } from "./constants";
import {
  type Alias,
  located,
  type RestAlias,
  type RouteReference,
  type Sources,
  type WhitelistEntry,
} from "./reference";

const restActions = ["list", "get", "create", "update", "patch", "remove"];

export const entriesIn = (list: Value | undefined) => oneOrMany(list).flatMap(alternatives);

/** moleculer-web brings the action `rest`. A service with a mixin that we cannot read may have it too. */
export function isGateway({ open, actions }: ServiceDefinition): boolean {
  return open || actions.some(({ key }) => key === "rest");
}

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
      if (path.startsWith("REST "))
        return restTarget(alias).map((found) => ({ kind: "rest-alias", ...found, services, path }));
      return aliasTarget(alias).map((found) => ({ kind: "alias", ...found, services, path, whitelist }));
    }),
  );
  return [...masks, ...targets];
}

/** `"users.get"`, `"multipart:files.save"`, `[middleware, "users.get"]` or `{ action: "users.get" }`. */
function aliasTarget(alias: Value): Pick<Alias, "target" | "range" | "names">[] {
  const target =
    alias.kind === "array"
      ? alias.items.findLast((item) => textOf(item) !== undefined)
      : (own(alias, "action") ?? alias);
  const text = textOf(target);
  if (!target || text === undefined) return [];
  const name = target === alias ? text.replace(/^[^:]+:/, "") : text;
  return [{ ...located(target.node, text.length - name.length), names: [name] }];
}

function restTarget(alias: Value): Pick<RestAlias, "target" | "range" | "names" | "isListed">[] {
  const target = own(alias, "action") ?? alias;
  const service = textOf(target);
  const [only, except] = ["only", "except"].map(
    (key) => own(alias, key) && entriesIn(own(alias, key)).map(textOf),
  );
  if (service === undefined || except?.includes(undefined)) return [];
  const meant = restActions.filter((name) => (!only || only.includes(name)) && !except?.includes(name));
  return [
    {
      ...located(target.node),
      names: meant.map((name) => `${service}.${name}`),
      isListed: only !== undefined,
    },
  ];
}
