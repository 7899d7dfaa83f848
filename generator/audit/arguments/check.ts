import type { TypeQueries } from "../../checker/type-queries";
import { follow } from "../../contracts/key-paths";
import type { Declarations, Shape } from "../../contracts/shape";
import { unionOf } from "../../contracts/shape-builders";
import { isKeyword, membersOf, resolveShape } from "../../contracts/shape-queries";
import { describeShape } from "../../print/describe";
import type { CallSite } from "../../references/reference";
import { didYouMean, nearest } from "../../support/suggest";
import { anyValue } from "../../validators/fastest/site";
import type { Finding } from "../findings";
import { type Callee, mayBeRewritten } from "../handlers/callees";
import { type Argument, argumentOf, describeArgument } from "./argument";
import { findMismatches, isFault, type Mismatch, pathText } from "./mismatches";

/** What the handler's side is given. A validator sees `{}` in place of no params. */
export function paramsArgument(types: TypeQueries, { params, target: node }: CallSite): Argument[] {
  const empty: Argument = { kind: "object", node, keys: new Map(), field: () => [{ kind: "absent", node }] };
  if (params === "hidden") return [{ kind: "unknown", node }];
  const given = params ? argumentOf(types, params) : [empty];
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
    const meant = extra.kind === "extra" ? nearest(String(extra.path.at(-1)), extra.unused) : undefined;
    const path = pathText([...extra.path.slice(0, -1), meant ?? ""]);
    const missing = meant && all.find((each) => each.kind === "missing" && pathText(each.path) === path);
    if (missing) slips.set(missing, extra);
  }
  return all.flatMap((mismatch) => {
    if ([...slips.values()].includes(mismatch)) return [];
    const isChecked = rejected.includes(mismatch);
    if (mismatch.kind === "extra" && !mismatch.isRejected && !isIgnored(mismatch, callee, declarations))
      return [];
    const isError = mismatch.isCertain && isFault(mismatch) && (isChecked || breaksHandler(mismatch, callee));
    const slip = slips.get(mismatch);
    const words = describe(
      mismatch,
      { callee, isChecked, isError, slip, isEvent: site.kind === "event" },
      declarations,
    );
    return { ...words, isError, node: (slip ?? mismatch).node };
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

/** Whether a handler plainly misbehaves on what only its annotation rules out. */
function breaksHandler({ kind, path, ...mismatch }: Mismatch, callee: Callee): boolean {
  const { uses } = callee;
  if (kind === "extra" || mayBeRewritten(callee, path)) return false;
  const isAbsent =
    kind === "missing" || ("given" in mismatch && mismatch.given.every((each) => each.kind === "null"));
  if (!uses) return !isAbsent;
  const index = path.findIndex((step) => typeof step === "number");
  const full = ["params", ...(index < 0 ? path : path.slice(0, index))];
  if (uses.hasAbove(full, "changed")) return false;
  if (!isAbsent)
    return !uses.has(full, "converted", "changed") && (uses.has(full) || uses.hasAbove(full, "passed"));
  if (index >= 0 || uses.has(full, "changed")) return false;
  return uses.has(full, "demanded") || (uses.has(full, "needed") && !uses.has(full, "guarded"));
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
  const wanted = describeWanted(mismatch.wanted, declarations);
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
