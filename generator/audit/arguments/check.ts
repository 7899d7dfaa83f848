import type { TypeQueries } from "../../checker/type-queries";
import { follow } from "../../contracts/key-paths";
import type { Declarations, Shape } from "../../contracts/shape";
import { unionOf } from "../../contracts/shape-builders";
import { isKeyword, membersOf, resolveShape } from "../../contracts/shape-queries";
import { isWithin } from "../../load/syntax";
import { describeShape } from "../../print/describe";
import type { CallSite } from "../../references/reference";
import { didYouMean, nearest } from "../../support/suggest";
import { anyValue } from "../../validators/fastest/site";
import type { Finding } from "../findings";
import type { Callee } from "../handlers/callees";
import { type Argument, argumentOf, describeArgument } from "./argument";
import { findMismatches, isFault, type Mismatch, pathText } from "./mismatches";
import { breaksHandler } from "./proof";

/** What the handler's side is given. A validator sees `{}` in place of no params. */
export function paramsArgument(types: TypeQueries, { params, target: node, bindings }: CallSite): Argument[] {
  const empty: Argument = { kind: "object", node, keys: new Map(), field: () => [{ kind: "absent", node }] };
  if (params === "hidden") return [{ kind: "unknown", node }];
  const given = params ? argumentOf(types, params, bindings) : [empty];
  return given.map((each) => (each.kind === "absent" || each.kind === "null" ? empty : each));
}

/** Checks params or a payload against what one receiver asks of them. */
export function checkParams(
  declarations: Declarations,
  site: CallSite,
  given: Argument[],
  callee: Callee,
): Finding[] {
  const { schema, declared } = callee;
  const rejected = schema ? findMismatches(given, schema.accepts, declarations) : [];
  // The annotation speaks only where the schema is silent: what a schema names, it may also default or convert.
  const isUndecided = ({ kind, path }: Mismatch) => {
    if (!schema || schema.transforms) return !schema;
    if (kind === "extra" || follow(schema.accepts, path.slice(0, 1), declarations).kind === "missing")
      return (
        kind !== "extra" &&
        !schema.strips &&
        !rejected.some((each) => isFault(each) && each.path[0] === path[0])
      );
    if (rejected.some((each) => isFault(each) && each.path.every((step, index) => step === path[index])))
      return false;
    return isLeftOpen(schema.accepts, { kind, path }, declarations);
  };
  const unmet = declared ? findMismatches(given, declared, declarations).filter(isUndecided) : [];
  const all = [...rejected, ...unmet];
  const slips = new Map<Mismatch, Mismatch>();
  for (const extra of all) {
    if (extra.kind !== "extra") continue;
    const beside = (kind: Mismatch["kind"]) =>
      all.filter(
        (each) =>
          each.kind === kind && pathText(each.path.slice(0, -1)) === pathText(extra.path.slice(0, -1)),
      );
    const missing = beside("missing").filter((each) => !slips.has(each));
    const meant = nearest(String(extra.path.at(-1)), extra.unused);
    // One key too many and one too few are most likely the same key, whatever their names.
    const isOnlyPair = meant === undefined && missing.length === 1 && beside("extra").length === 1;
    const renamed = isOnlyPair ? missing[0] : missing.find(({ path }) => path.at(-1) === meant);
    if (renamed) slips.set(renamed, extra);
  }
  return all.flatMap((mismatch) => {
    if ([...slips.values()].includes(mismatch)) return [];
    const isChecked = rejected.includes(mismatch);
    if (mismatch.kind === "extra" && !mismatch.isRejected && !isIgnored(mismatch, callee, declarations))
      return [];
    const isError =
      mismatch.isCertain &&
      isFault(mismatch) &&
      (isChecked ? !callee.isSchemaUnsure : breaksHandler(mismatch, callee));
    const slip = slips.get(mismatch);
    const words = describe(
      mismatch,
      { callee, isChecked, isError, slip, isEvent: site.kind === "event" || site.kind === "channel" },
      declarations,
    );
    // What is wrong inside a helper is reported where the helper is called.
    const { node } = slip ?? mismatch;
    const isAway = site.bindings && !isWithin(node, site.call);
    return {
      ...words,
      isError,
      node: isAway ? site.target : node,
      about: pathText(mismatch.path),
      isBeyondTypes: "demand" in mismatch,
    };
  });
}

/** Whether the schema lets a part through as it is, without saying what it holds. */
function isLeftOpen(
  accepts: Shape,
  { kind, path }: Pick<Mismatch, "kind" | "path">,
  declarations: Declarations,
): boolean {
  const here = follow(accepts, path, declarations);
  const isVague = (shape: Shape) => shape === anyValue || isKeyword(shape, "unknown");
  if (here.kind === "named") return kind === "mistyped" && here.shapes.some(isVague);
  // Below a rule that converts, the handler sees something else than was sent.
  return path.every((_, length) => {
    const above = follow(accepts, path.slice(0, length), declarations);
    return above.kind !== "named" || above.shapes.every((shape) => shape.kind !== "global" || isVague(shape));
  });
}

/** Whether a key that the validator lets through is surely of no use to the handler. */
function isIgnored(extra: Mismatch & { kind: "extra" }, callee: Callee, declarations: Declarations): boolean {
  const { schema, declared, uses, hooks } = callee;
  const { path, unused } = extra;
  if (schema?.strips && path.length === 1) return true;
  if (schema && declared && follow(declared, path, declarations).kind === "named") return false;
  const full = ["params", ...path];
  if (uses?.has(full) || hooks?.has(full)) return false;
  const isHandedOn = uses?.hasAbove(full, "passed") || hooks?.hasAbove(full, "passed");
  return nearest(String(path.at(-1)), unused) !== undefined || (path.length === 1 && !isHandedOn);
}

interface Circumstances {
  callee: Callee;
  isEvent: boolean;
  isChecked: boolean;
  isError: boolean;
  /** The key that was written in place of a missing one. */
  slip: Mismatch | undefined;
}

function describe(mismatch: Mismatch, circumstances: Circumstances, declarations: Declarations) {
  const { callee, isEvent, isChecked, isError, slip } = circumstances;
  const { label } = callee;
  const key = `"${pathText(mismatch.path)}"`;
  const source = isChecked ? "schema" : callee.uses ? "annotation" : "contract";
  const whose = `The ${source} of ${label}`;
  const noun = isEvent ? "payload" : "param";
  if (mismatch.kind === "extra") {
    const mend = didYouMean(
      nearest(String(mismatch.path.at(-1)), mismatch.unused),
      "Remove it, or declare it there.",
    );
    const fate = mismatch.isRejected ? "is strict, and rejects" : "does not name";
    return { code: `unknown-${noun}`, message: `${whose} ${fate} ${key}. ${mend}` };
  }
  if (mismatch.kind === "missing") {
    const use = isError && !isChecked ? ", and its handler relies on it" : "";
    const lack = mismatch.isCertain ? "It is not given" : "The type of what is given does not promise it";
    const mend = slip
      ? `Did you mean ${key} for "${pathText(slip.path)}"?`
      : `${lack}: pass it, or make it optional.`;
    return { code: `missing-${noun}`, message: `${whose} requires ${key}${use}. ${mend}` };
  }
  const subject = mismatch.path.length > 0 ? key : isEvent ? "the payload" : "the params";
  const kinds = [...new Set(mismatch.given.map(describeArgument))];
  const given =
    kinds.length === 2 && kinds.includes("true") && kinds.includes("false")
      ? "a boolean"
      : kinds.slice(0, 4).join(" or ");
  const wanted = mismatch.demand ?? describeWanted(mismatch.wanted, declarations);
  return {
    code: `mistyped-${noun}`,
    message: `${whose} wants ${subject} to be ${wanted}, but it is given ${given}. Change one to fit the other.`,
  };
}

function describeWanted(wanted: Shape, declarations: Declarations): string {
  const members = membersOf(resolveShape(wanted, declarations)).filter(
    (each) => !isKeyword(each, "undefined", "null"),
  );
  if (members.every((each) => isKeyword(each, "never"))) return "absent";
  if (members.some((each) => isKeyword(each, "number")) && members.some((each) => each.kind === "template"))
    return "a number, or text that spells one";
  if (members.every((each) => each.kind === "object")) return "an object";
  if (members.every((each) => each.kind === "global" && each.name === "NonNullable")) return "a value";
  return `\`${describeShape(unionOf(members), declarations)}\``;
}

/** For a message that goes to one of several receivers: a remark stands only if each of them has one. */
export function whereAllObject(outcomes: Finding[][]): Finding[] {
  const [first = []] = outcomes;
  if (outcomes.some((findings) => findings.length === 0)) return [];
  const failsAlways = outcomes.every((findings) => findings.some(({ isError }) => isError));
  return first.map((finding) => ({ ...finding, isError: finding.isError && failsAlways }));
}

/** One call gives one finding: its gravest remark, with the keys of those like it, and then the others. */
export function asOneFinding(findings: Finding[], names: string[]): Finding[] {
  const sorted = findings.toSorted((left, right) => Number(right.isError) - Number(left.isError));
  const [first] = sorted;
  if (!first) return [];
  const keysByForm = new Map<string, string[]>();
  for (const { message, about } of sorted) {
    const form = message.replace(`"${about}"`, "\0");
    keysByForm.set(form, [...(keysByForm.get(form) ?? []), `"${about}"`]);
  }
  const sentences = [...keysByForm].map(([form, keys]) => {
    const list = keys.length > 1 ? `${keys.slice(0, -1).join(", ")} and ${keys.at(-1)}` : keys.join();
    const text =
      keys.length > 1
        ? form
            .replace(/\bIt is not\b/, "They are not")
            .replace(/\b(on|pass|make|promise|Remove|declare) it\b/g, "$1 them")
        : form;
    return text.replace("\0", () => list);
  });
  const keys = [...new Set(sorted.flatMap(({ about }) => about ?? []))].sort();
  const about = `${names.join("|")}${keys.length > 0 ? `: ${keys.join(", ")}` : ""}`;
  return [{ ...first, message: sentences.join(" "), about }];
}
