import type { Value } from "../../evaluate/value";
import { asObject, newObject } from "../../evaluate/value-builders";
import { alternatives, isExactly, own, textOf, truthOf } from "../../evaluate/value-queries";
import { placeOf } from "../../load/syntax";
import type { Warn } from "../../support/diagnostics";
import type { ServiceDefinition } from "../definitions";
import { entriesIn, matcherOf } from "./aliases";
import type { Unreadable } from "./entries";
import { joinPaths } from "./paths";

export interface Route {
  value: Value;
  /** With the gateway's own in front. */
  path: string;
  /** Whether the whitelist and the blacklist let an action through. */
  admits: (name: string) => boolean;
}

/** The routes in a gateway's settings. A later one takes the place of one with its name, or else its path. */
export function routesOf(
  { settings, fullName }: ServiceDefinition,
  unreadable: Unreadable,
  warn: Warn,
): Route[] {
  const pathIn = (holder: Value, subject: string): string[] => {
    const given = own(holder, "path");
    if (!given || given.kind === "primitive") return [textOf(given) ?? ""];
    const [known] = alternatives(given).flatMap((each) => textOf(each) ?? []);
    if (known === undefined) return unreadable(given, subject);
    const message = `${subject} is decided at run time, and is taken to be "${known}". Write it as a constant.`;
    warn("unreadable-route", message, placeOf(given.node));
    return [known];
  };
  const masksIn = (route: Value, key: string) => {
    const list = own(route, key);
    return list && list.kind !== "primitive"
      ? entriesIn(list).flatMap((mask) => matcherOf(mask) ?? unreadable(mask, `This entry of a ${key}`))
      : undefined;
  };
  const written = entriesIn(own(settings, "routes"));
  const routes = pathIn(settings, `The path of ${fullName}`).flatMap((head) =>
    (written.length > 0 ? written : [newObject(settings)]).flatMap((value): Route[] => {
      if (value.kind !== "object") return value.kind === "primitive" ? [] : unreadable(value, "This route");
      if (value.gaps[0]) return unreadable(value.gaps[0], "This route");
      const [allowed, barred] = [masksIn(value, "whitelist"), masksIn(value, "blacklist")];
      const admits = (name: string) =>
        (allowed?.some((test) => test(name)) ?? true) && !barred?.some((test) => test(name));
      return pathIn(value, "The path of this route").map((path) => ({
        value,
        path: joinPaths(head, path),
        admits,
      }));
    }),
  );
  const isSame = (left: Route, right: Route) => {
    const names = [left, right].map(({ value }) => textOf(own(value, "name")));
    return names.includes(undefined) ? left.path === right.path : names[0] === names[1];
  };
  return routes.filter((route, index) => !routes.slice(index + 1).some((later) => isSame(route, later)));
}

/** Whether an action can also be reached by its name, as `/users/get`. */
export function mapsNames({ value }: Route): boolean {
  const policy = own(value, "mappingPolicy");
  if (policy && truthOf(policy) !== false) return !isExactly(policy, "restrict");
  const aliases = own(value, "aliases");
  const { members, gaps } = asObject(aliases ?? newObject(value));
  return members.size + gaps.length === 0 && !isOn(value, "autoAliases");
}

export function isOn(holder: Value, key: string): boolean {
  const value = own(holder, key);
  return value !== undefined && truthOf(value) !== false;
}

export function bodyTypesOf({ value }: Route): string[] {
  const parsers = own(value, "bodyParsers");
  const types = { json: "application/json", urlencoded: "application/x-www-form-urlencoded" };
  if (parsers?.kind !== "object") return isExactly(parsers, false) ? [] : [types.json];
  return Object.entries(types).flatMap(([key, type]) => (isOn(parsers, key) ? type : []));
}
