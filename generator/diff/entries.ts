import { definesEvent, isPattern, matchesPattern } from "../contracts/event-names";
import { fingerprint } from "../contracts/fingerprint";
import { formsIn, withPopulated } from "../contracts/population";
import type { Declarations, Shape } from "../contracts/shape";
import { intersectionOf, unionOf } from "../contracts/shape-builders";
import { isKeyword } from "../contracts/shape-queries";
import { describeShape } from "../print/describe";
import { compareChecks, type Refusal } from "./checks";
import { type Change, Comparison, type Flow } from "./comparison";
import { findDifferences } from "./differences";
import type { Action, Contracts } from "./read";

/** What is plain from the names, and the types that are left for the compiler to judge. */
export interface Findings {
  breaking: Change[];
  safe: Change[];
  /** Params that may no longer be omitted. A required field that is listed says the same better. */
  omissions: Change[];
  /** Calls that a validator now refuses for more than their type. A break at the same path says it already. */
  refusals: Refusal[];
  comparisons: Comparison[];
  /** Of the narrower results that some calls get. They repeat most of what the general one shows. */
  narrowed: Comparison[];
  /** Between entries of different names, where only a break is news. */
  crossChecks: Comparison[];
}

const calls: Flow = { from: "old", failure: "old callers do not satisfy it" };
const replies: Flow = { from: "new", failure: "old callers cannot accept it" };
const toNewListeners: Flow = { from: "old", failure: "new listeners cannot accept what old nodes emit" };
const toOldListeners: Flow = { from: "new", failure: "old listeners cannot accept what new nodes emit" };

export function compareActions(
  old: Contracts,
  next: Contracts,
  declarations: Declarations,
  findings: Findings,
): void {
  const kind = "action";
  const added = [...next.actions].filter(([name]) => !old.actions.has(name));
  const isSame = (left: Shape, right: Shape) => findDifferences(left, right, declarations).length === 0;

  for (const [name, before] of old.actions) {
    const after = next.actions.get(name);
    if (!after) {
      const twins = added.filter(
        ([, each]) => isSame(before.params, each.params) && isSame(before.result, each.result),
      );
      const hint = twins.length === 1 ? ` (perhaps renamed to ${twins[0]?.[0]})` : "";
      const message = isOpenEntry(name)
        ? "the service no longer takes unlisted actions: old callers may still call them"
        : isInOpenService(name, next)
          ? "the action is no longer listed, and its open service does not show whether it still exists"
          : `the action was removed${hint}: old callers still call it`;
      findings.breaking.push({ kind, name, change: "removed", message });
      continue;
    }
    // Callers make no use of `void`.
    const resultFlows = isKeyword(before.result, "void") ? [] : [replies];
    findings.comparisons.push(
      new Comparison({ kind, name, role: "params" }, before.params, after.params, [calls], declarations),
      new Comparison({ kind, name, role: "result" }, before.result, after.result, resultFlows, declarations),
    );
    compareChoices(name, before, after, declarations, findings);
    findings.refusals.push(...compareChecks(name, before, after, declarations));
    if (before.mayOmitParams && !after.mayOmitParams) {
      const [was, is] = [before, after].map(({ params }) => describeShape(params, declarations)) as [
        string,
        string,
      ];
      const message = "params may no longer be omitted: old callers may send none";
      findings.omissions.push({
        kind,
        name,
        change: "changed",
        path: "params",
        old: `${was} (optional)`,
        new: is,
        message,
      });
    }
  }
  for (const [name] of added) {
    const message = isOpenEntry(name) ? "the service now takes unlisted actions" : "the action was added";
    findings.safe.push({ kind, name, change: "added", message });
  }
}

/** An old caller relies on the result that its params chose. Without such a signature now, it may get any. */
function compareChoices(
  name: string,
  before: Action,
  after: Action,
  declarations: Declarations,
  findings: Findings,
): void {
  const compare = (old: Shape, next: Shape, which: string) => {
    const flow: Flow = { from: "new", failure: `old callers cannot accept it ${which}` };
    findings.narrowed.push(
      new Comparison({ kind: "action", name, role: "result" }, old, next, [flow], declarations),
    );
  };
  const printsOf = ({ overloads = [] }: Action) =>
    overloads.map(({ params }) => fingerprint(params, declarations));
  const [oldPrints, newPrints] = [printsOf(before), printsOf(after)];
  for (const [index, { params, result }] of (before.overloads ?? []).entries()) {
    // A signature that was not before it then may now take some of its calls.
    const position = newPrints.indexOf(oldPrints[index] ?? "");
    const reached = (after.overloads ?? []).filter(
      (_, at) =>
        at === position || (at < position && !oldPrints.slice(0, index).includes(newPrints[at] ?? "")),
    );
    compare(
      result,
      position < 0 ? after.result : unionOf(reached.map((each) => each.result)),
      `for ${describeShape(params, declarations)}`,
    );
  }
  const { population } = before;
  if (!population) return;
  const names = formsIn(population, declarations).populated.map((field) => field.name);
  for (const populate of ["absent" as const, ...names.map((field) => [field])]) {
    const resultOf = (action: Action) =>
      action.population
        ? withPopulated(action.result, action.population, populate, declarations)
        : action.result;
    compare(
      resultOf(before),
      resultOf(after),
      populate === "absent" ? "without populate" : `with populate: "${populate}"`,
    );
  }
}

const isOpenEntry = (name: string) => name === "*" || name.endsWith(".*");

export function isInOpenService(name: string, { actions }: Contracts): boolean {
  return (
    !isOpenEntry(name) &&
    [...actions.keys()].some((key) => isOpenEntry(key) && name.startsWith(key.slice(0, -1)))
  );
}

export function compareEvents(
  old: Contracts,
  next: Contracts,
  declarations: Declarations,
  findings: Findings,
): void {
  const kind = "event";
  const compare = (name: string, before: Shape, after: Shape, ...flows: Flow[]) =>
    new Comparison({ kind, name, role: "payload" }, before, after, flows, declarations);
  const patternsOf = ({ events }: Contracts) => [...events].filter(([key]) => isPattern(key));
  const [oldPatterns, newPatterns] = [patternsOf(old), patternsOf(next)];
  // An emitter has to satisfy every entry that hears the name.
  const emitted = (name: string, own: Shape, patterns: [string, Shape][]) =>
    intersectionOf([
      own,
      ...patterns.filter(([key]) => key !== name && covers(key, name)).map(([, payload]) => payload),
    ]);

  for (const [name, before] of old.events) {
    const after = next.events.get(name);
    const newcomers = newPatterns.filter(
      ([key]) => !old.events.has(key) && (covers(key, name) || covers(name, key)),
    );
    if (after) findings.comparisons.push(compare(name, before, after, toNewListeners, toOldListeners));
    else {
      // A wildcard that was there all along, such as an audit log's, takes nobody's place.
      const [heir] = newcomers.find(([key]) => definesEvent(key) && covers(key, name)) ?? [];
      const message = heir
        ? `the event is now heard as ${heir}`
        : "the event was removed: old nodes may still emit it or wait for it";
      findings[heir ? "safe" : "breaking"].push({ kind, name, change: "removed", message });
    }
    for (const [key, payload] of newcomers) {
      const flow: Flow = {
        from: "old",
        failure: `new listeners of ${key} cannot accept what old nodes emit`,
      };
      findings.crossChecks.push(compare(name, emitted(name, before, oldPatterns), payload, flow));
      if (!after)
        findings.crossChecks.push(compare(name, before, emitted(key, payload, newPatterns), toOldListeners));
    }
  }
  for (const [name, after] of next.events) {
    if (old.events.has(name)) continue;
    findings.safe.push({ kind, name, change: "added", message: "the event was added" });
    for (const [key, payload] of isPattern(name) ? [] : oldPatterns.filter(([key]) => covers(key, name))) {
      const flow: Flow = {
        from: "new",
        failure: `old listeners of ${key} cannot accept what new nodes emit`,
      };
      findings.crossChecks.push(compare(name, payload, emitted(name, after, newPatterns), flow));
    }
  }
}

/** Tries a short and a long name from among those that `name` matches. Nobody writes U+0001 in a name. */
export function covers(pattern: string, name: string): boolean {
  const fill = (word: string, words: number) =>
    name.replace(/\*\*|[*?]/g, (token) =>
      token === "**" ? Array(words).fill(word).join(".") : token === "*" ? word : "\u0001",
    );
  return [fill("\u0001", 1), fill("\u0001".repeat(8), 8)].every((sample) => matchesPattern(sample, pattern));
}
