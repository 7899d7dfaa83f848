import { type Callee, mayBeRewritten } from "../handlers/callees";
import type { Argument } from "./argument";
import type { Mismatch } from "./mismatches";

/** What a value of each kind has without being told. */
const samples: Partial<Record<Argument["kind"], object>> = {
  string: Object(""),
  number: Object(0),
  boolean: Object(true),
  bigint: Object(0n),
  array: [],
  date: new Date(0),
  object: {},
};

/** Whether a handler's own code fails or misbehaves on what only its annotation rules out. */
export function breaksHandler(mismatch: Mismatch, callee: Callee): boolean {
  const { uses } = callee;
  const { path } = mismatch;
  if (!uses || mismatch.kind === "extra" || mayBeRewritten(callee, path)) return false;
  if (path.some((step) => typeof step === "number")) return false;
  const full = ["params", ...path.map(String)];
  if (uses.hasAbove(full, "changed") || uses.has(full, "changed")) return false;
  if (mismatch.kind === "missing" || mismatch.given.every(({ kind }) => kind === "null"))
    return uses.has(full, "demanded") || (uses.has(full, "opened") && !uses.has(full, "guarded"));
  if (uses.has(full, "converted")) return false;
  const needs = [
    ...uses.methodsOf(full),
    ...uses
      .keysOf(full)
      .filter((key) => uses.has([...full, key], "needed") && !uses.has([...full, key], "guarded")),
  ];
  return mismatch.given.every((given) => {
    const sample = samples[given.kind];
    if (!sample) return false;
    const lacks = (key: string) =>
      !(key in sample) &&
      !/^\d+$/.test(key) &&
      (given.kind !== "object" ||
        given.field(key).every((each) => each.kind === "absent" && !each.isDoubtful));
    return needs.some(lacks) || (uses.has(full, "iterated") && !(Symbol.iterator in sample));
  });
}
