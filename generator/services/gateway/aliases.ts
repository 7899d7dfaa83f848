import { matchesPattern } from "../../contracts/event-names";
import type { Value } from "../../evaluate/value";
import { alternatives, oneOrMany, own, textOf } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import type { ServiceDefinition } from "../definitions";

export const entriesIn = (list: Value | undefined) => oneOrMany(list).flatMap(alternatives);

/** moleculer-web brings the action `rest`. A service with a mixin that we cannot read may have it too. */
export function isGateway({ open, actions }: ServiceDefinition): boolean {
  return open || actions.some(({ key }) => key === "rest");
}

/** `"users.get"`, `"multipart:files.save"`, `[middleware, "users.get"]` or `{ action: "users.get" }`. */
export function aliasTarget(alias: Value): { value: Value; name: string; prefix: string } | undefined {
  const value =
    alias.kind === "array"
      ? alias.items.findLast((item) => textOf(item) !== undefined)
      : (own(alias, "action") ?? alias);
  const text = textOf(value);
  if (!value || text === undefined) return undefined;
  const prefix = (value === alias && /^[^:]+:/.exec(text)?.[0]) || "";
  return { value, name: text.slice(prefix.length), prefix };
}

const restActions = [
  { key: "list", method: "GET", suffix: "" },
  { key: "get", method: "GET", suffix: "/:id" },
  { key: "create", method: "POST", suffix: "" },
  { key: "update", method: "PUT", suffix: "/:id" },
  { key: "patch", method: "PATCH", suffix: "/:id" },
  { key: "remove", method: "DELETE", suffix: "/:id" },
];

/** What `"REST users": "users"` stands for. `isListed` says that the alias has `only`. */
export function restTarget(alias: Value) {
  const value = own(alias, "action") ?? alias;
  const service = textOf(value);
  const [only, except] = ["only", "except"].map(
    (key) => own(alias, key) && entriesIn(own(alias, key)).map(textOf),
  );
  if (service === undefined || except?.includes(undefined)) return undefined;
  const entries = restActions
    .filter(({ key }) => (!only || only.includes(key)) && !except?.includes(key))
    .map(({ key, ...entry }) => ({ ...entry, name: `${service}.${key}` }));
  return { value, entries, isListed: only !== undefined };
}

/** The test that an entry of a whitelist or a blacklist stands for, if it can be read. */
export function matcherOf(mask: Value): ((name: string) => boolean) | undefined {
  const text = textOf(mask);
  if (text !== undefined) return (name) => matchesPattern(name, text);
  const [, source, flags] =
    (ts.isRegularExpressionLiteral(mask.node) && /^\/(.*)\/(\w*)$/.exec(mask.node.text)) || [];
  try {
    const pattern = source === undefined ? undefined : new RegExp(source, flags);
    return pattern && ((name) => name.search(pattern) >= 0);
  } catch {
    return undefined;
  }
}
