import { settledValue } from "../../references/constants";
import type { CallSite } from "../../references/reference";
import { siblingsOf } from "../../services/actions";
import { didYouMean, listOf, nearest } from "../../support/suggest";
import { asOneFinding } from "../arguments/check";
import type { AuditContext } from "../context";
import type { Finding } from "../findings";
import { findLack } from "./lack";
import { ResultUse } from "./reads";

/** Checks what a caller does with a result: that it waits for it, and reads only what is there. */
export function checkResult({ types, results }: AuditContext, site: CallSite): Finding[] {
  const { names = [], kind, services, call } = site;
  if (!site.givesResult || site.isGuess) return [];
  const use = new ResultUse(types.checker, call);
  const label =
    names.length === 1 ? (kind === "sibling" ? `this.actions.${names[0]}` : names.join()) : "this call";
  const [unawaited] = use.unawaited;
  if (unawaited) {
    const message = `The result of ${label} is a promise, and is used here as if it were the value. Put await before the call.`;
    return [{ isError: true, code: "missing-await", message, node: unawaited, about: label }];
  }
  // A fallback response may be anything, and a helper may give one.
  const hasFallback =
    site.options !== undefined &&
    /fallbackResponse/.test(settledValue(types.checker, site.options).getText());
  if (use.reads.length === 0 || hasFallback) return [];
  const params = site.bindings ? "hidden" : site.params;
  const given =
    kind === "sibling"
      ? services
          .flatMap((service) => siblingsOf(service, names))
          .map((action) => results.ofCall(action, params))
      : names.map((name) => results.ofName(name, params));
  if (given.length === 0 || !given.every((type) => type !== undefined)) return [];

  const findings = use.reads.flatMap(({ steps, node, isGuarded }) => {
    const paths = steps.map((_, length) => steps.slice(0, length).join("."));
    const lack = [...paths, steps.join(".")].some((path) => use.written.has(path))
      ? undefined
      : findLack(types, types.union(given), steps);
    if (!lack) return [];
    const meant = nearest(steps.at(-1) ?? "", lack.keys);
    const mayBeAdded = use.escapes.some(({ path, at }) => paths.includes(path) && at < node.pos);
    const isSure = lack.isWhole && !mayBeAdded;
    // Code that tests for a field expects that it may be absent, and a type may not list all that a value has.
    if (meant === undefined && (isGuarded || mayBeAdded || !(lack.isWhole || lack.isDeclared))) return [];
    const about = steps.join(".").replaceAll(".[]", "[]");
    const mend = didYouMean(
      meant,
      lack.keys.length > 0 ? `It has ${listOf(lack.keys)}.` : "Remove the read, or return the field.",
    );
    const message = `The ${isSure ? "" : "type of the "}result of ${label} has no "${about}". ${mend}`;
    return { isError: isSure, code: "unknown-field", message, node, about };
  });
  return asOneFinding(
    findings.filter((each, index) => findings.findIndex(({ about }) => about === each.about) === index),
    names,
  );
}
