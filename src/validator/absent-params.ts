// Moleculer turns omitted params into `{}` for a call, but into `null` for an event or `this.actions`.
import { andThen, type Outcome, type Parser } from "../params/parser";
import { type AnyZod, dialectOf } from "../zod/dialect";

/** Which of `null` and `undefined` a Zod schema takes, judged without running the user's callbacks. */
function nothings(schema: AnyZod): (null | undefined)[] {
  const dialect = dialectOf(schema);
  if (!dialect) return [];
  const kind = dialect.kind(schema);
  const { innerType, in: first, schema: refined, options } = dialect.definition(schema);
  const inner = (kind === "union" ? options : [innerType ?? first ?? refined]).flatMap(nothings);
  if (kind === "null" || kind === "nullable") return [null, ...inner];
  return ["undefined", "void", "optional", "default", "prefault"].includes(kind)
    ? [undefined, ...inner]
    : inner;
}

const isEmptyObject = (value: any) => value.constructor === Object && Object.keys(value).length === 0;

/** On failure, tries the stand-ins in turn. If all fail, the first failure is the one to report. */
function orElse(parse: Parser, first: Outcome, [standIn, ...others]: unknown[]): ReturnType<Parser> {
  if (!first.issues) return first;
  return andThen(parse(standIn), (next) => {
    if (!next.issues) return next;
    return others.length > 0 ? orElse(parse, first, others) : first;
  }) as ReturnType<Parser>;
}

/** Makes a parser read "no params" as the schema would want it: `{}`, so that defaults apply, or nothing. */
export function acceptingAbsence(parse: Parser, schema: AnyZod): Parser {
  const retrying = (value: unknown, standIns: unknown[], again = parse) =>
    andThen(parse(value), (outcome) => orElse(again, outcome, standIns)) as ReturnType<Parser>;
  if (!dialectOf(schema)) {
    // Another library's schema cannot be looked into, and a hand-made one may not expect `null` at all.
    const cautious: Parser = (value) => {
      const failure = () => ({ issues: [] });
      try {
        const outcome = parse(value);
        return "then" in outcome ? outcome.then(undefined, failure) : outcome;
      } catch {
        return failure();
      }
    };
    return (value) => (value == null ? retrying({}, [null, undefined], cautious) : parse(value));
  }
  const accepted = nothings(schema);
  if (accepted.length === 0) return (value) => parse(value ?? {});
  const nothing = accepted.includes(null) ? null : undefined;
  return (value) => {
    if (value == null) return parse(nothing);
    return accepted.includes(undefined) && isEmptyObject(value) ? retrying(value, [undefined]) : parse(value);
  };
}
