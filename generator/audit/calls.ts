import type { TypeQueries } from "../checker/type-queries";
import { ts } from "../load/compiler";
import { accessedKey, isAccess, walk, written } from "../load/syntax";
import type { CallSite } from "../references/reference";
import { siblingsOf } from "../services/actions";
import { didYouMean, listOf, nearest } from "../support/suggest";
import { checkParams, paramsArgument, whereAllObject } from "./arguments/check";
import type { AuditContext, Verdict } from "./context";
import { asWarning, type Finding } from "./findings";
import type { Callee } from "./handlers/callees";

export function judgeCall(context: AuditContext, site: CallSite, names: string[]): Verdict {
  const { catalog, callees } = context;
  const { target: node } = site;
  const misses = names.filter((name) => !catalog.names.has(name)).map((name) => catalog.explain(name, node));
  const known = names.filter((name) => catalog.names.has(name));
  const hidden = known.filter((name) => !catalog.reaches(name, ({ visibility }) => visibility !== "private"));
  const findings: Finding[] = [
    ...misses.flatMap(({ finding }) => finding ?? []),
    ...hidden.map((name) => {
      const message = `"${name}" is private, so the broker does not find it. Use this.actions.${catalog.definitionsOf(name)[0]?.key}(...) within its service, or widen its visibility.`;
      return { isError: true, code: "private-action", message, node };
    }),
  ];
  // A name that a type or a shared mixin merely allows may never be sent. Each branch of `a ? "x" : "y"` is meant.
  const isEachMeant = ts.isExpression(node) && ts.isConditionalExpression(written(node));
  const isProven = isEachMeant || findings.filter(({ isError }) => isError).length === names.length;
  const ofNames = isProven ? findings : findings.map(asWarning);
  const unjudged = misses.find((miss) => miss.unjudged)?.unjudged;
  if (misses.length > 0 || hidden.length > 0) return { findings: ofNames, unjudged };
  const ends = known.flatMap((name): Callee[] => {
    const own = catalog.definitionsOf(name).map((action) => callees.of(action));
    const foreign = (catalog.foreign.actions.get(name) ?? []).map((read) => ({
      label: name,
      declared: read(),
    }));
    return own.length > 0 ? own : foreign;
  });
  return judgeParams(context.types, site, ends);
}

/** `this.actions.key(...)` */
export function judgeSiblingCall(context: AuditContext, site: CallSite, key: string): Verdict {
  const { target: node, services } = site;
  const actions = services.flatMap((service) => siblingsOf(service, [key]));
  if (actions.length > 0)
    return judgeParams(
      context.types,
      site,
      actions.map((action) => context.callees.of(action)),
    );
  const [service] = services;
  if (!service || services.some(({ open }) => open)) return { findings: [], unjudged: "open-service" };
  if (isTestedFor(node, key)) return { findings: [] };
  const keys = service.actions.map((action) => action.key);
  const meant = service.actions.find(({ localName }) => localName === key)?.key ?? nearest(key, keys);
  const mend = didYouMean(meant, keys.length > 0 ? `It has ${listOf(keys)}.` : "Add the action.");
  const message = `The service ${service.fullName} has no "${key}" in this.actions. ${mend}`;
  return { findings: [{ isError: true, code: "unknown-action", message, node }] };
}

/** `this.actions.key?.()`, or a call in a function that first looks whether the action is there. */
function isTestedFor(name: ts.Node, key: string): boolean {
  if (ts.isOptionalChain(name.parent.parent)) return true;
  let isMentioned = false;
  walk(ts.findAncestor(name, ts.isFunctionLike) ?? name, (node) => {
    const { parent } = node;
    const isCallee = ts.isCallExpression(parent) && written(parent.expression) === node;
    const isKey = ts.isStringLiteral(node)
      ? node.text === key && !isAccess(parent)
      : accessedKey(node) === key;
    isMentioned ||= isKey && !isCallee && /\bactions\b/.test(parent.getText());
  });
  return isMentioned;
}

/** The call reaches one of `ends`. */
function judgeParams(types: TypeQueries, site: CallSite, ends: Callee[]): Verdict {
  if (!ends.every(({ schema, declared }) => schema || declared) || ends.length === 0) return { findings: [] };
  const given = paramsArgument(types, site);
  return {
    findings: whereAllObject(ends.map((callee) => checkParams(types.declarations, site, given, callee))),
    hasUntypedParams: given.some(({ kind }) => kind === "unknown"),
  };
}
