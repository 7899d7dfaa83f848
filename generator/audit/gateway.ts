import { isPattern } from "../contracts/event-names";
import type { Value } from "../evaluate/value";
import { textOf } from "../evaluate/value-queries";
import type { ts } from "../load/compiler";
import type { Alias, RestAlias, RouteReference } from "../references/reference";
import { entriesIn, matcherOf } from "../services/gateway/aliases";

import { type Catalog, unknownService } from "./catalog";
import { asWarning, type Finding } from "./findings";

/** Checks that an entry of a moleculer-web route's `aliases` or `whitelist` names published actions. */
export function checkRouteEntry(catalog: Catalog, entry: RouteReference): Finding[] {
  if (entry.kind === "whitelist") return checkMask(catalog, entry.mask);
  return entry.kind === "alias" ? checkAlias(catalog, entry) : checkRest(catalog, entry);
}

const isPublished = (catalog: Catalog, name: string) =>
  catalog.reaches(name, ({ visibility }) => visibility === "published");

function checkName(catalog: Catalog, name: string, node: ts.Node, code: string, subject: string): Finding[] {
  if (!catalog.names.has(name)) {
    const { finding } = catalog.explain(name, node);
    if (!finding?.isError) return finding ? [finding] : [];
    return [{ ...finding, code, message: `${subject} names no action. ${finding.message}` }];
  }
  if (isPublished(catalog, name)) return [];
  const message = `${subject} names "${name}", which is ${catalog.definitionsOf(name)[0]?.visibility}, and the gateway serves only published actions. Remove the entry, or the action's visibility.`;
  return [{ isError: true, code, message, node }];
}

function checkAlias(catalog: Catalog, { names: [name], path, target: node, whitelist }: Alias): Finding[] {
  const subject = `The alias "${path}"`;
  const findings = checkName(catalog, name, node, "bad-alias", subject);
  const isBlocked =
    whitelist?.kind === "array" && entriesIn(whitelist).every((mask) => matcherOf(mask)?.(name) === false);
  if (!isBlocked || findings.some(({ isError }) => isError)) return findings;
  const message = `${subject} names "${name}", which the route's whitelist leaves out, so it answers 404. Add it to the whitelist.`;
  return [...findings, { isError: true, code: "bad-alias", message, node }];
}

/** `"REST users": "users"` stands for six aliases, and few services mean to have them all. */
function checkRest(catalog: Catalog, { names, path, target: node, isListed }: RestAlias): Finding[] {
  const outcomes = names.map((name) => checkName(catalog, name, node, "bad-alias", `The alias "${path}"`));
  const dead = names.filter((_, index) => outcomes[index]?.some(({ isError }) => isError));
  if (isListed || dead.length === 0) return outcomes.flat();
  const message = `The alias "${path}" makes routes to ${dead.join(", ")}, and no such action is published. Add what is missing, or narrow the alias with "only" or "except".`;
  return [{ isError: dead.length === names.length, code: "bad-alias", message, node }];
}

function checkMask(catalog: Catalog, mask: Value): Finding[] {
  const { node } = mask;
  const text = textOf(mask);
  const subject = `The whitelist entry ${text === undefined ? node.getText() : `"${text}"`}`;
  if (text !== undefined && !isPattern(text)) return checkName(catalog, text, node, "bad-whitelist", subject);
  const matches = matcherOf(mask);
  if (!matches || [...catalog.names].some((name) => matches(name) && isPublished(catalog, name))) return [];
  const message = `${subject} matches no published action of this project. Correct or remove it.`;
  const finding = { isError: true, code: "bad-whitelist", message, node };
  const head = text?.replace(/[*?].*/, "") ?? "";
  const owners = catalog.ownersOf(head);
  if (owners.some(({ isOpen }) => isOpen)) return [];
  const service = head.slice(0, Math.max(head.lastIndexOf("."), 0));
  if (service === "") return [asWarning(finding)];
  if (owners[0]?.prefix === service) return [finding];
  const meant = catalog.nearestService(service);
  return [unknownService(service, node, meant && text?.replace(service, () => meant))];
}
