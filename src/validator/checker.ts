import type { Issue, Outcome, Parser } from "../params/parser";
import { resolveParams } from "../params/resolve";
import { buildSchema } from "../zod/build";
import { type AnyZod, dialectOf } from "../zod/dialect";
import { acceptingAbsence } from "./absent-params";
import { type FastestCheck, fastestParser, unshared } from "./fastest";
import { describeIssues } from "./issues";
import { publishedForm } from "./json-schema";

/** Compiled params, of whichever kind. */
export interface Checker {
  parse(params: unknown, context?: unknown): Outcome | Promise<Outcome>;
  /** The `data` of the ValidationError. */
  describe(issues: readonly Issue[], params: unknown): readonly object[];
  /** What other nodes may see. */
  publish(onFailure: (error: unknown) => void): object;
}

/** A deep clone keeps a Zod 4 schema's methods and definition, but not the internals that run them. */
function assertIntact(schema: AnyZod): void {
  if (schema._zod || !schema.def || !schema.safeParse) return;
  throw new TypeError(
    "Moleculer cloned a bare Zod 4 schema while merging a service class's mixins, and the clone cannot parse. Wrap the whole params in new ZodParams(...).schema, or the definition in defineService(...).",
  );
}

/** With `isEager`, it gives a promise only if a callback did. */
export function createChecker(
  params: object,
  compileRules: (rules: object) => FastestCheck,
  isEager = false,
): Checker {
  const resolved = resolveParams(params);
  if (resolved.rules) {
    const { rules } = resolved;
    const parse = fastestParser(compileRules(rules), rules as Record<string, unknown>);
    return { parse, describe: (issues) => issues, publish: () => unshared(rules) };
  }
  const { header, fields } = resolved;
  for (const part of header.whole ? [header.whole] : Object.values(fields)) assertIntact(part);
  const schema = buildSchema(header, fields);
  const standard = schema["~standard"];
  if (typeof standard?.validate !== "function") throw new TypeError('"~standard" has no validate function.');
  const parse: Parser = dialectOf(schema)?.parser(schema, isEager) ?? ((value) => standard.validate(value));
  return {
    parse: acceptingAbsence(parse, schema),
    describe: (issues, value) => describeIssues(issues, value ?? {}, standard.vendor),
    publish: (onFailure) => publishedForm(schema, onFailure),
  };
}
