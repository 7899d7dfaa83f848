import type { Declarations, Shape } from "../../contracts/shape";
import { keyword } from "../../contracts/shape-builders";
import { Annotation } from "./annotation";
import { readCore, readValue } from "./read";
import { isRecord } from "./rule";
import { anyValue, type Site, startReading } from "./site";

export interface ValidatorOptions {
  /** `input`, the default, is what a caller may send; `output` is what the handler gets. */
  view?: "input" | "output";
  /** The handler's declared type for the same value. It fills in what the schema leaves vague. */
  annotation?: Shape;
  /** What the annotation's references stand for. */
  declarations?: Declarations;
  /** The advice for a rule that cannot be read, where annotating a handler would not help. */
  mend?: string;
}

/**
 * The type of a fastest-validator schema, given as plain data. Each problem is a sentence about a part
 * that could not be read, and whose type is therefore wider than the validator's.
 */
export function readValidatorSchema(
  schema: unknown,
  options: ValidatorOptions = {},
): { shape: Shape; problems: string[] } {
  const site = rootSite(options);
  const isFieldMap = isRecord(schema) && schema.$$root !== true;
  const rule = isFieldMap ? { type: "object", props: schema, strict: schema.$$strict } : schema;
  // A broker validates `{}` in place of absent params, so the root's own `optional` admits nothing more.
  const { shape } = readCore(rule, site);
  return { shape: shape === anyValue ? keyword("unknown") : shape, problems: [...site.reading.problems] };
}

/** The type of one rule. `shape` includes `undefined` where `optional` is set. */
export function readRule(
  rule: unknown,
  options: ValidatorOptions = {},
): { shape: Shape; optional: boolean; problems: string[] } {
  const site = rootSite(options);
  return { ...readValue(rule, site), problems: [...site.reading.problems] };
}

function rootSite({ view, annotation, declarations = {}, mend }: ValidatorOptions): Site {
  return {
    reading: startReading(view !== "output", mend),
    path: "",
    annotation: new Annotation(annotation, declarations),
  };
}
