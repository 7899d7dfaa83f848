import { isPattern, matchesPattern } from "../contracts/event-names";
import { evaluate } from "../evaluate/language/expressions";
import type { Value } from "../evaluate/value";
import { asObject } from "../evaluate/value-builders";
import { alternatives, oneOrMany, own, textOf } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import { settledValue } from "../references/constants";
import type { ServiceDefinition } from "../services/definitions";
import { type Catalog, unknownService } from "./catalog";
import type { AuditContext } from "./context";
import { asWarning, type Finding } from "./findings";

const restActions = ["list", "get", "create", "update", "patch", "remove"];

const itemsOf = (value: Value | undefined) => oneOrMany(value).flatMap(alternatives);

/** moleculer-web brings the action `rest`. A service with a mixin that we cannot read may have it too. */
export function isGateway({ open, actions }: ServiceDefinition): boolean {
  return open || actions.some(({ key }) => key === "rest");
}

/** Checks that the `aliases` and `whitelist` of moleculer-web's routes name published actions. */
export function checkGateway(catalog: Catalog, service: ServiceDefinition): Finding[] {
  return isGateway(service)
    ? itemsOf(own(service.settings, "routes")).flatMap((route) => checkRoute(catalog, route))
    : [];
}

/** A route that is written where it is given to `addRoute`. */
export function checkAddedRoute({ inference, catalog }: AuditContext, expression: ts.Expression): Finding[] {
  const { evaluator, checker } = inference;
  const node = settledValue(checker, expression);
  if (!ts.isObjectLiteralExpression(node)) return [];
  const file = node.getSourceFile();
  const scope = evaluator.modules.scopeOf(file);
  const route = evaluator.afresh({ node, scope }, () => evaluate(evaluator, node, scope));
  // It was evaluated without the variables of its function, so only what is written in it can be trusted.
  const isInside = (part: ts.Node) => ts.findAncestor(part, (holder) => holder === node) !== undefined;
  return checkRoute(catalog, route).filter((finding) => isInside(finding.node));
}

function checkRoute(catalog: Catalog, route: Value): Finding[] {
  const aliases = own(route, "aliases");
  const whitelist = own(route, "whitelist");
  return [
    ...itemsOf(whitelist).flatMap((entry) => checkMask(catalog, entry)),
    ...(aliases ? [...asObject(aliases).members] : []).flatMap(([path, { value }]) =>
      alternatives(value).flatMap((alias) =>
        path.startsWith("REST ")
          ? checkRest(catalog, path, alias)
          : checkAlias(catalog, path, alias, whitelist),
      ),
    ),
  ];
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

/** `"users.get"`, `"multipart:files.save"`, `[middleware, "users.get"]` or `{ action: "users.get" }`. */
function checkAlias(catalog: Catalog, path: string, alias: Value, whitelist: Value | undefined): Finding[] {
  const target =
    alias.kind === "array"
      ? alias.items.findLast((item) => textOf(item) !== undefined)
      : (own(alias, "action") ?? alias);
  const text = textOf(target);
  if (!target || text === undefined) return [];
  const name = target === alias ? text.replace(/^[^:]+:/, "") : text;
  const subject = `The alias "${path}"`;
  const findings = checkName(catalog, name, target.node, "bad-alias", subject);
  const isBlocked =
    whitelist?.kind === "array" && itemsOf(whitelist).every((mask) => matcherOf(mask)?.(name) === false);
  if (!isBlocked || findings.some(({ isError }) => isError)) return findings;
  const message = `${subject} names "${name}", which the route's whitelist leaves out, so it answers 404. Add it to the whitelist.`;
  return [...findings, { isError: true, code: "bad-alias", message, node: target.node }];
}

/** `"REST users": "users"` stands for six aliases, and few services mean to have them all. */
function checkRest(catalog: Catalog, path: string, alias: Value): Finding[] {
  const target = own(alias, "action") ?? alias;
  const service = textOf(target);
  const [only, except] = ["only", "except"].map(
    (key) => own(alias, key) && itemsOf(own(alias, key)).map(textOf),
  );
  if (service === undefined || except?.includes(undefined)) return [];
  const meant = restActions.filter((name) => (!only || only.includes(name)) && !except?.includes(name));
  const outcomes = meant.map((name) =>
    checkName(catalog, `${service}.${name}`, target.node, "bad-alias", `The alias "${path}"`),
  );
  const dead = meant.filter((_, index) => outcomes[index]?.some(({ isError }) => isError));
  if (only || dead.length === 0) return outcomes.flat();
  const message = `The alias "${path}" makes routes to ${dead.map((name) => `${service}.${name}`).join(", ")}, and no such action is published. Add what is missing, or narrow the alias with "only" or "except".`;
  return [{ isError: dead.length === meant.length, code: "bad-alias", message, node: target.node }];
}

function matcherOf(mask: Value): ((name: string) => boolean) | undefined {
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
