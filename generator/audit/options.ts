import { matchesPattern } from "../contracts/event-names";
import { isExactly, own } from "../evaluate/value-queries";
import type { OptionReference } from "../references/reference";
import { didYouMean, listOf, nearest } from "../support/suggest";
import { whereAllObject } from "./arguments/check";
import { type Catalog, unknownService } from "./catalog";
import type { Finding } from "./findings";

/** Checks the names in services' options. One in a mixin is wrong only if it is wrong for every service that uses it. */
export function checkOptions(catalog: Catalog, references: OptionReference[]): Finding[] {
  const byPlace = new Map<string, Finding[][]>();
  for (const reference of references) {
    const { file, start } = reference.range;
    const key = JSON.stringify([file, start, reference.names]);
    byPlace.set(key, [...(byPlace.get(key) ?? []), checks[reference.kind](catalog, reference)]);
  }
  return [...byPlace.values()].flatMap(whereAllObject);
}

const checks: Record<OptionReference["kind"], (catalog: Catalog, reference: OptionReference) => Finding[]> = {
  populate: (catalog, { names, target }) =>
    names.flatMap((name) => catalog.check(name, target).finding ?? []),

  dependency(catalog, { names, target: node }) {
    const [name = ""] = names;
    if (names.some((each) => catalog.hasService(each))) return [];
    const meant = catalog.nearestService(name);
    if (meant === undefined) return [unknownService(name, node)];
    const message = `No service "${name}" was found in this project, so the wait for it may never end. Did you mean "${meant}"?`;
    return [{ isError: false, code: "unknown-service", message, node }];
  },

  "hook-key"(_catalog, { names: [key = ""], target: node, services: [service] }) {
    if (!service) return [];
    const names = service.actions.map(({ localName }) => localName);
    // A hook may outlive an action that the service turns off.
    const isOff = service.schemas.some((schema) => isExactly(own(own(schema, "actions"), key), false));
    if (isOff || names.some((name) => matchesPattern(name, key))) return [];
    const meant = service.actions.find((action) => action.key === key)?.localName ?? nearest(key, names);
    const isShared =
      own(service.schemas[0], "hooks") === undefined || node.getSourceFile() !== service.node.getSourceFile();
    if (meant === undefined && (service.open || isShared)) return [];
    const mend = didYouMean(meant, names.length > 0 ? `It has ${listOf(names)}.` : "Remove the hook.");
    const message = `The hook key "${key}" matches no action of ${service.fullName}, so that hook never runs. ${mend}`;
    return [
      {
        isError: meant !== undefined && !service.open && !isShared,
        code: "bad-hook-key",
        message,
        node,
        about: key,
      },
    ];
  },

  // A cacher also holds keys of the project's own, so only a near miss says anything.
  "cache-pattern"(catalog, { names: [pattern = ""], target: node }) {
    const [, head = "", rest = ""] = /^([^*?:]*?)(\.?[*?].*|:.*|)$/s.exec(pattern) ?? [];
    const isStart = /^[*?]/.test(rest);
    if (
      head === "" ||
      [...catalog.names].some((name) => name === head || name.startsWith(isStart ? head : `${head}.`))
    )
      return [];
    const meant = rest.startsWith(".") ? catalog.nearestService(head) : nearest(head, catalog.names);
    if (meant === undefined || meant === head) return [];
    const message = `The pattern "${pattern}" matches the cached results of no action. Did you mean "${meant}${rest}"?`;
    return [{ isError: false, code: "bad-cache-pattern", message, node }];
  },
};
