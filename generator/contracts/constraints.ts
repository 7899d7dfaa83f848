import { runInNewContext } from "node:vm";
import type { Constraints, Shape } from "./shape";
import { isKeyword } from "./shape-queries";

/** A shape that also demands these. A bound only ever tightens, and a shape of another kind stays as it is. */
export function constrained(shape: Shape, added: Constraints): Shape {
  if (!isKeyword(shape, "string", "number") && shape.kind !== "array") return shape;
  const constraints: Record<string, unknown> = { ...constraintsOf(shape) };
  for (const [key, value] of Object.entries(added)) {
    const earlier = constraints[key];
    const tighter = /min/i.test(key) ? Math.max : Math.min;
    if (typeof value === "number" ? Number.isFinite(value) : value)
      constraints[key] = typeof earlier === "number" ? tighter(earlier, Number(value)) : value;
  }
  return Object.keys(constraints).length > 0 ? ({ ...shape, constraints } as Shape) : shape;
}

export const constraintsOf = (shape: Shape) => ("constraints" in shape ? shape.constraints : undefined);

/** Bounds on a shape's size: a string's length, a list's items or a number's value. */
export function boundsFor(shape: Shape, min: unknown, max: unknown): Constraints {
  const unit = shape.kind === "array" ? "Items" : isKeyword(shape, "string") ? "Length" : "imum";
  return {
    ...(typeof min === "number" && { [`min${unit}`]: min }),
    ...(typeof max === "number" && { [`max${unit}`]: max }),
  };
}

/** The source of a regular expression, unless a flag gives it a meaning that a bare pattern lacks. */
export function patternIn(literal: string): string | undefined {
  return /^\/(.*)\/[gu]*$/s.exec(literal)?.[1];
}

/** Formats differ from validator to validator, so these refuse only what all of them do. */
const formats: Record<string, [RegExp, string]> = {
  email: [/.@./s, "an email address"],
  uuid: [/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i, "a UUID"],
  uri: [/:/, "a URL"],
  "date-time": [/^\d{4}-\d\d-\d\dT/, "a date and time"],
};

/** What a value would have to be, where it surely is not. `size` is the length of a list. */
export function unmetBy(
  value: unknown,
  size: number | undefined,
  constraints: Constraints,
): string | undefined {
  const { minLength, maxLength, minimum, maximum, exclusiveMinimum, exclusiveMaximum, minItems, maxItems } =
    constraints;
  const length = typeof value === "string" ? value.length : Number.NaN;
  const number = typeof value === "number" ? value : Number.NaN;
  const [format, formatName] = formats[constraints.format ?? ""] ?? [];
  const faults: [unknown, string][] = [
    [length < Number(minLength), `at least ${minLength} characters long`],
    [
      length > Number(maxLength) && [...String(value)].length > Number(maxLength),
      `at most ${maxLength} characters long`,
    ],
    [typeof value === "string" && format && !format.test(value), `${formatName}`],
    [typeof value === "string" && misses(value, constraints.pattern), `a match of /${constraints.pattern}/`],
    [constraints.isInteger && number % 1, "a whole number"],
    [number < Number(minimum), `at least ${minimum}`],
    [number > Number(maximum), `at most ${maximum}`],
    [number <= Number(exclusiveMinimum), `above ${exclusiveMinimum}`],
    [number >= Number(exclusiveMaximum), `below ${exclusiveMaximum}`],
    [Number(size) < Number(minItems), `a list of at least ${minItems}`],
    [Number(size) > Number(maxItems), `a list of at most ${maxItems}`],
  ];
  return faults.find(([isFault]) => isFault)?.[1];
}

/** A pattern may take for ever, so it runs under a time limit. It may have had the `u` flag, or not. */
function misses(text: string, pattern: string | undefined): boolean {
  if (pattern === undefined) return false;
  const matches = (flags: string) => {
    try {
      return runInNewContext(
        "pattern.test(text)",
        { pattern: new RegExp(pattern, flags), text },
        { timeout: 100 },
      );
    } catch (error) {
      return !(error instanceof SyntaxError && flags === "u");
    }
  };
  return !matches("") && !matches("u");
}
