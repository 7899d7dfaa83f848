import type { Field, Shape } from "../../contracts/shape";
import { keyword, objectOf, withOtherKeys } from "../../contracts/shape-builders";
import { typeNameOf } from "../../contracts/type-name";
import { isRecord } from "../../validators/fastest/rule";
import type { BuiltinHost } from "../builtin";
import { below, conditionOn, rawCondition } from "./conditions";
import { type Column, columnsOf } from "./database-fields";
import { declareFor, optionalFields } from "./parts";

/** A method that only moleculer-accounts' deep queries give a service. */
export const deepQueryMarker = "_joinField";

/**
 * Paths multiply with each relation, and never end where relations form a cycle. So a query follows as many
 * relations as it can within these numbers of paths, and takes any longer path unchecked.
 */
const depths = [
  { relations: 3, mostPaths: 300 },
  { relations: 2, mostPaths: 3000 },
];

export function hasDeepQueries({ service }: BuiltinHost): boolean {
  return service.methods.has(deepQueryMarker);
}

interface Paths {
  known: { path: string; column: Column; owner: BuiltinHost }[];
  /** Below these, anything is accepted. */
  open: string[];
}

/** The service that a relation joins, where all its fields are known. */
function joined(host: BuiltinHost, { rule: { deepQuery } }: Column): BuiltinHost | undefined {
  const name = isRecord(deepQuery) ? deepQuery.service : deepQuery;
  return host.peers().find((peer) => peer.fullName === name && !columnsOf(peer).isOpen);
}

function pathsFrom(root: BuiltinHost, relations: number, mostPaths = Infinity): Paths | undefined {
  const paths: Paths = { known: [], open: [] };
  const pending = [{ owner: root, prefix: "", left: relations }];
  for (const { owner, prefix, left } of pending) {
    for (const column of columnsOf(owner).list) {
      const { virtual, deepQuery, columnName } = column.rule;
      const path = prefix + column.name;
      if (!virtual) paths.known.push({ path, column, owner });
      if (!virtual && !prefix && typeof columnName === "string")
        paths.known.push({ path: columnName, column, owner });
      const target = deepQuery && left > 0 ? joined(owner, column) : undefined;
      if (target) pending.push({ owner: target, prefix: `${path}.`, left: left - 1 });
      else if (deepQuery || column.isUnread) paths.open.push(path);
    }
    if (paths.known.length > mostPaths) return undefined;
  }
  return paths;
}

/** What `sort` offers: the service's own fields, and those one relation away. */
export function deepNames(host: BuiltinHost): string[] {
  return [...new Set(pathsFrom(host, 1)?.known.map(({ path }) => path))];
}

export function deepQuery(host: BuiltinHost): Shape {
  return declareFor(host, "Query", (self) => {
    const paths = depths.reduce<Paths | undefined>(
      (found, { relations, mostPaths }) => found ?? pathsFrom(host, relations, mostPaths),
      undefined,
    );
    const { known = [], open = [] } = paths ?? pathsFrom(host, 1) ?? {};
    const fields = new Map<string, Field>();
    for (const { path, column, owner } of known) {
      if (fields.has(path)) continue;
      fields.set(path, { name: path, shape: conditionOn(owner, column, typeNameOf(owner)), optional: true });
    }
    const list: Shape = { kind: "array", element: self, readonly: true };
    const object = objectOf([
      ...fields.values(),
      ...optionalFields({ $raw: rawCondition, $or: list, $and: list }),
    ]);
    if (columnsOf(host).isOpen) return withOtherKeys(object, keyword("any"));
    return open.length > 0 ? { ...object, indexes: open.map(below) } : object;
  });
}
