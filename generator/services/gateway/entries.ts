import type { Endpoint } from "../../contracts/endpoint";
import type { Value } from "../../evaluate/value";
import { asObject } from "../../evaluate/value-builders";
import { alternatives, isExactly, isNullish, own, textOf, truthOf } from "../../evaluate/value-queries";
import type { ts } from "../../load/compiler";
import { isFromPackage } from "../../load/syntax";
import type { ActionDefinition } from "../definitions";
import { restKeyOf } from "../mixins/database";
import { aliasTarget, entriesIn, restTarget } from "./aliases";
import { joinPaths } from "./paths";

/** An alias as a gateway holds it, before its route has had its say. */
export interface Entry extends Pick<Endpoint, "action" | "type"> {
  /** `*` for any. */
  method: string;
  /** Below the route's path. */
  path: string;
  fullPath?: string | undefined;
  /** The alias or the `rest` as written, which may have options. */
  value: Value;
  node: ts.Node;
}

export type Unreadable = (value: Value, subject: string) => [];

function splitMethod(text: string): { method: string; path: string } {
  const [first = "", second] = text.split(/\s+/);
  return second === undefined ? { method: "*", path: first } : { method: first, path: second };
}

const typeOf = (text: string | undefined) =>
  (["multipart", "stream"] as const).find((each) => each === text) ?? "call";

/** Those of a route's `aliases`. */
export function writtenEntries(route: Value, unreadable: Unreadable): Entry[] {
  const aliases = own(route, "aliases");
  if (!aliases || isNullish(aliases)) return [];
  const { members, gaps } = asObject(aliases);
  for (const gap of gaps) unreadable(gap, "A part of this route's aliases");
  return [...members].flatMap(([key, { value: given, node }]) =>
    alternatives(given).flatMap((value): Entry[] => {
      const { method, path } = splitMethod(key);
      if (method === "REST")
        return (
          restTarget(value)?.entries.map(({ method, suffix, name }) => ({
            method,
            path: path + suffix,
            action: name,
            type: "call",
            value,
            node,
          })) ?? unreadable(value, `The alias "${key}"`)
        );
      const target = aliasTarget(value);
      const isCode = value.kind === "function" || value.kind === "array" || own(value, "handler");
      if (!target && !isCode)
        return value.kind === "primitive" ? [] : unreadable(value, `The alias "${key}"`);
      const option = (name: string) => textOf(own(value, name));
      return [
        {
          method: option("method") ?? method,
          path: option("path") ?? path,
          fullPath: option("fullPath"),
          action: target?.name,
          type: typeOf(option("type") ?? target?.prefix.slice(0, -1)),
          value,
          node,
        },
      ];
    }),
  );
}

/** Those that `autoAliases` makes of an action's `rest`. */
export function automaticEntries(action: ActionDefinition, unreadable: Unreadable): Entry[] {
  const { service, name, localName } = action;
  const rests = entriesIn(own(action.options, "rest")).filter(
    (each) => truthOf(each) !== false && !isExactly(each, true),
  );
  if (rests.length === 0) return [];
  const setting = own(service.settings, "rest");
  const bases = (isNullish(setting) ? [undefined] : entriesIn(setting)).flatMap((base) =>
    base?.kind === "unknown" || base?.kind === "external"
      ? unreadable(base, `settings.rest of ${service.fullName}`)
      : (textOf(base) ?? service.fullName.replaceAll(".", "/")),
  );
  const key = restKeyOf(action);
  const keyed = (path: string) => (key ? path.replace(":id", () => `:${key}`) : path);
  return bases.flatMap((base) =>
    rests.flatMap((value): Entry[] => {
      const common = { action: name, value, node: isFromPackage(value.node) ? service.node : value.node };
      const text = textOf(value);
      if (text !== undefined) {
        const { method, path } = splitMethod(text);
        return [{ ...common, method, path: joinPaths(base, keyed(path)), type: "call" }];
      }
      const keys = ["method", "path", "basePath", "fullPath", "type"];
      const stray =
        value.kind === "object"
          ? keys.map((each) => own(value, each)).find((each) => each && each.kind !== "primitive")
          : value;
      if (stray) return unreadable(stray, `The rest of ${name}`);
      const [method, path, basePath, fullPath, type] = keys.map(
        (each) => textOf(own(value, each)) || undefined,
      );
      const head = basePath ?? `${base}/`;
      return [
        {
          ...common,
          method: method ?? "*",
          path: head + keyed(path ?? localName),
          fullPath,
          type: typeOf(type),
        },
      ];
    }),
  );
}
