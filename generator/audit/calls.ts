import { ts } from "../load/compiler";
import { accessedKey, isAccess, walk, written } from "../load/syntax";
import type { CallSite } from "../references/reference";
import { siblingsOf } from "../services/actions";
import { didYouMean, listOf, nearest } from "../support/suggest";
import { checkParams, paramsArgument, whereAllObject } from "./arguments/check";
import type { AuditContext, Verdict } from "./context";
import { asWarning } from "./findings";
import type { Callee } from "./handlers/callees";

export function judgeCall(context: AuditContext, site: CallSite, names: string[]): Verdict {
  const { catalog, callees } = context;
  const { target: node } = site;
  const misses = names.map((name) => catalog.check(name, node));
  const findings = misses.flatMap(({ finding }) => finding ?? []);
  // A name that a type or a shared mixin merely allows may never be sent. Each branch of `a ? "x" : "y"` is meant.
  const isEachMeant = ts.isExpression(node) && ts.isConditionalExpression(written(node));
  const isProven = isEachMeant || findings.filter(({ isError }) => isError).length === names.length;
  const ofNames = isProven ? findings : findings.map(asWarning);
  const unjudged = misses.find((miss) => miss.unjudged)?.unjudged;
  if (findings.length > 0 || unjudged) return { findings: ofNames, unjudged };
  const ends = names.flatMap((name): Callee[] => {
    const own = catalog.definitionsOf(name).map((action) => callees.of(action));
    const foreign = (catalog.foreign.actions.get(name) ?? []).map((read) => ({
      label: name,
      declared: read(),
      deprecated: catalog.foreign.deprecations.get(name),
    }));
    return own.length > 0 ? own : foreign;
  });
  return judgeParams(context, site, ends);
}

/** `this.actions.key(...)` */
export function judgeSiblingCall(context: AuditContext, site: CallSite, key: string): Verdict {
  const { target: node, services } = site;
  const actions = services.flatMap((service) => siblingsOf(service, [key]));
  if (actions.length > 0)
    return judgeParams(
      context,
      site,
      actions.map((action) => context.callees.of(action)),
    );
  const [service] = services;
  if (!service || services.some(({ open }) => open)) return { findings: [], unjudged: "open-service" };
  if (!site.bindings && isTestedFor(node, key)) return { findings: [] };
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
function judgeParams({ types }: AuditContext, site: CallSite, ends: Callee[]): Verdict {
  const isAsked = ends.length > 0 && ends.every(({ schema, declared }) => schema || declared);
  const given = isAsked ? paramsArgument(types, site) : [];
  const findings = isAsked
    ? whereAllObject(ends.map((callee) => checkParams(types.declarations, site, given, callee)))
    : [];
  const notes = ends.map(({ deprecated }) => deprecated);
  const note = notes.every((each) => each !== undefined) ? notes[0] : undefined;
  const message = `${ends[0]?.label} is deprecated${note ? `: ${note.replace(/\s+/g, " ")}` : ". Call what replaces it."}`;
  const deprecation = {
    isError: false,
    code: "deprecated-action",
    message,
    node: site.target,
    isBeyondTypes: true,
  };
  return {
    findings: findings.length === 0 && note !== undefined ? [deprecation] : findings,
    hasUntypedParams: given.some(({ kind }) => kind === "unknown"),
  };
}
