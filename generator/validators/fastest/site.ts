import type { Field, Shape } from "../../contracts/shape";
import { globalType, keyword } from "../../contracts/shape-builders";
import { isIncomplete, Opaque } from "../../evaluate/plain";
import { limits } from "../../support/limits";
import type { Annotation } from "./annotation";
import type { Rule } from "./rule";

/** What every rule of one schema shares. */
export interface Reading {
  isInput: boolean;
  mend: string;
  problems: Set<string>;
  /** Rules and listed values that may still be read. */
  budget: number;
  /** The rules being read, outermost first. A schema may contain itself. */
  ancestors: unknown[];
}

/** One rule's position in the schema. */
export interface Site {
  reading: Reading;
  /** `user.tags[]`; empty at the root. */
  path: string;
  annotation: Annotation;
  /** The rules of the nearest object, which `equal` may name. */
  siblings?: Record<string, unknown>;
}

export interface RuleValue {
  shape: Shape;
  /** As a field, it may be absent. */
  optional: boolean;
  default?: Field["default"];
}

/** Anything but `null` and `undefined`. Not an empty object shape, which other stages take for an object. */
export const anyValue = globalType("NonNullable", keyword("unknown"));

export function startReading(
  isInput: boolean,
  mend = "Write it out, or annotate the handler's params.",
): Reading {
  return { isInput, mend, problems: new Set(), budget: limits.typeSize, ancestors: [] };
}

/** Counts texts against the budget by their length too: `equal` and `record` can repeat a long one often. */
export function chargeForTexts({ reading }: Site, texts: unknown[]): void {
  for (const text of texts) reading.budget -= (1 + (typeof text === "string" ? text.length : 0)) / 256;
}

export function report({ reading, path }: Site, sentence: string): void {
  reading.problems.add(`${path ? `The rule for \`${path}\`` : "The schema"} ${sentence}`);
}

/** For what cannot be read: the annotation where it has something that fits, else `widest` and a problem. */
export function fallBack(site: Site, why: string, widest: Shape, fits?: (member: Shape) => boolean): Shape {
  const annotated = site.annotation.narrow(fits);
  if (!annotated) {
    report(site, `${why}, so its type is wider than it may be. ${site.reading.mend}`);
  }
  return annotated ?? widest;
}

/** Whether a flag that widens the type is on. One that cannot be read counts as on. */
export function mayBeOn(rule: Rule, key: string, site: Site): boolean {
  if (!(rule[key] instanceof Opaque)) return rule[key] === true;
  report(
    site,
    `has a value of \`${key}\` that cannot be read, and is typed as if it were true. Use a constant.`,
  );
  return true;
}

/** The items of a list that was read whole. */
export function wholeList(data: unknown): unknown[] | undefined {
  return Array.isArray(data) && !isIncomplete(data) ? data : undefined;
}
