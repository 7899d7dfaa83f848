import type { Endpoint, Gateways } from "../../contracts/endpoint";
import { warnUnreadable } from "../../evaluate/unreadable";
import type { Value } from "../../evaluate/value";
import { primitive } from "../../evaluate/value-builders";
import { isExactly, own } from "../../evaluate/value-queries";
import { placeOf } from "../../load/syntax";
import type { Warn } from "../../support/diagnostics";
import { lenientKeys } from "../../validators/zod/coercions";
import { actionsByName } from "../actions";
import type { ActionDefinition, ServiceDefinition } from "../definitions";
import { isGateway } from "./aliases";
import { automaticEntries, type Entry, type Unreadable, writtenEntries } from "./entries";
import { overridesIn } from "./overrides";
import { joinPaths, templatesOf } from "./paths";
import { responseOf } from "./responses";
import { bodyTypesOf, isOn, mapsNames, type Route, routesOf } from "./routes";

const usualMethods = ["get", "post", "put", "patch", "delete"];
const knownMethods = [...usualMethods, "head", "options", "trace"];

/** Reading a route's hooks takes the checker, which is a floor above. */
export type ChangesOf = (gateway: ServiceDefinition, route: Value) => ChangesAt;
type ChangesAt = (alias: Value) => Endpoint["changes"];

const anyChanges: ChangesOf = () => () => ({ params: true, result: true, errors: true });

/** What the project's moleculer-web gateways serve. Of two endpoints with one method and path, the first answers. */
export function readGateways(services: ServiceDefinition[], warn: Warn, changesOf = anyChanges): Gateways {
  const gateways = services.filter(
    (service) =>
      isGateway(service) &&
      (own(service.settings, "routes") || service.actions.some(({ key }) => key === "listAliases")),
  );
  const endpoints = new Map<string, Endpoint>();
  for (const endpoint of gateways.flatMap((gateway) =>
    new GatewayReader(gateway, services, warn, changesOf).endpoints(),
  )) {
    const { method, path, gateway, action, place } = endpoint;
    const key = `${method} ${path.replace(/\{\w+\}/g, "{}")}`;
    const first = endpoints.get(key) ?? endpoint;
    endpoints.set(key, first);
    if (first.gateway !== gateway && first.action !== action) {
      const message = `${first.gateway} and ${gateway} both serve ${method.toUpperCase()} ${path}, and only the first is described. Give each gateway a path, or a file, of its own.`;
      warn("unreadable-route", message, place);
    }
  }
  return {
    endpoints: [...endpoints.values()],
    names: gateways.map(({ fullName }) => fullName),
    overrides: gateways.flatMap(({ settings }) => overridesIn(settings, warn)),
  };
}

class GatewayReader {
  private readonly actions: Map<string, ActionDefinition[]>;

  constructor(
    private readonly gateway: ServiceDefinition,
    private readonly services: ServiceDefinition[],
    private readonly warn: Warn,
    private readonly changesOf: ChangesOf,
  ) {
    this.actions = actionsByName(services);
  }

  /** Written aliases come first, then automatic ones, which a gateway adds as services appear, then bare names. */
  endpoints(): Endpoint[] {
    const routes = routesOf(this.gateway, this.unreadable, this.warn);
    const served = (route: Route) =>
      [...this.actions.values()].flat().filter(({ name }) => this.isServed(route, name));
    const byName = ({ name, service }: ActionDefinition, { value }: Route): Entry => ({
      method: "*",
      path: name.replaceAll(".", "/").replace(/^\$/, "~"),
      action: name,
      type: "call",
      value: primitive(name, value),
      node: service.node,
    });
    const from = (list: Route[], entries: (route: Route) => Entry[], isByName = false) =>
      list.flatMap((route) => {
        const changesAt = this.changesOf(this.gateway, route.value);
        return entries(route).flatMap((entry) => this.expand(route, entry, isByName, changesAt));
      });
    return [
      ...from(routes, (route) => writtenEntries(route.value, this.unreadable)),
      ...from(
        routes.filter(({ value }) => isOn(value, "autoAliases")),
        (route) => served(route).flatMap((action) => automaticEntries(action, this.unreadable)),
      ),
      ...from(
        routes.filter(mapsNames),
        (route) => served(route).map((action) => byName(action, route)),
        true,
      ),
    ];
  }

  private readonly unreadable: Unreadable = (value, subject) => {
    const outcome = "the OpenAPI file lacks what depends on it";
    warnUnreadable(this.warn, value, {
      code: "unreadable-route",
      subject,
      outcome,
      mend: "Build it from constants",
    });
    return [];
  };

  /** An action that we do not know may be another repository's, unless its service is known in full. */
  private isServed(route: Route, name: string): boolean {
    if (!route.admits(name)) return false;
    const isMissing = () =>
      this.services.some(({ prefix, open }) => !open && name.replace(/\.[^.]*$/, "") === prefix);
    return this.actions.get(name)?.some(({ visibility }) => visibility === "published") ?? !isMissing();
  }

  private expand(route: Route, entry: Entry, isByName: boolean, changesAt: ChangesAt): Endpoint[] {
    const { action, value, type, method } = entry;
    const [definition] = action === undefined ? [] : (this.actions.get(action) ?? []);
    const isHidden = [definition?.options, value].some((holder) => isExactly(own(holder, "openapi"), false));
    if (action !== undefined && !this.isServed(route, action)) return [];
    const place = placeOf(entry.node);
    const path = entry.fullPath ?? joinPaths(route.path, entry.path);
    const paths = isByName ? [path] : templatesOf(path);
    const anyMethod = type !== "call" ? ["post", "put"] : isByName ? ["get", "post"] : usualMethods;
    // A gateway compares methods as they are written, so `get` in lower case answers nothing.
    const methods = method === "*" ? anyMethod : knownMethods.filter((each) => each.toUpperCase() === method);
    if (paths.length === 0 || methods.length === 0) {
      const message = `OpenAPI cannot describe ${method} ${path}, so it is left out. Use a standard method in capitals, and name each variable part.`;
      this.warn("unreadable-route", message, place);
    }
    const files = [value, route.value]
      .map((holder) => own(own(own(holder, "busboyConfig"), "limits"), "files"))
      .find(Boolean);
    const common = {
      gateway: this.gateway.fullName,
      action,
      type,
      isHidden,
      reach: isByName ? "name" : method === "*" ? "any" : "alias",
      mergesParams: !isExactly(own(route.value, "mergeParams"), false),
      bodyTypes: bodyTypesOf(route),
      takesOneFile: isExactly(files, 1),
      changes: changesAt(value),
      ...responseOf(definition),
      lenientKeys: lenientKeys(definition?.params.map((each) => each.value) ?? []),
      overrides: [definition?.options, value].flatMap((holder) => overridesIn(holder, this.warn)),
      place,
    } as const;
    return paths.flatMap((each) => methods.map((method) => ({ ...common, method, path: each })));
  }
}
