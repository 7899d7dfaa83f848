// Zod 3 parses either synchronously or asynchronously, and learns that a callback waits only by running it.
import type { Outcome, Parser } from "../params/parser";
import type { AnyZod } from "./dialect";

type Callback = (...args: AnyZod[]) => unknown;

/** The callbacks inside these two run later, outside the parse. */
const isDeferred = ({ typeName }: AnyZod) => typeName === "ZodFunction" || typeName === "ZodPromise";

/** A copy of a schema, with its callbacks passed through `wrap`, and the copy of each part through `finish`. */
function rebuilt(
  root: AnyZod,
  wrap: (callback: Callback) => Callback,
  finish = (part: AnyZod) => part,
): AnyZod {
  const copies = new WeakMap<object, AnyZod>();
  function copy(part: AnyZod): AnyZod {
    if (Array.isArray(part)) return part.map(copy);
    if (part instanceof Map) return new Map([...part].map(([key, option]) => [key, copy(option)]));
    if (!part?._def || isDeferred(part._def)) return part;
    if (!copies.has(part)) copies.set(part, finish(new part.constructor(copyDefinition(part._def))));
    return copies.get(part);
  }
  const copyEach = (parts: object) =>
    Object.fromEntries(Object.entries(parts).map(([key, part]) => [key, copy(part)]));
  function copyDefinition(definition: AnyZod) {
    const { shape, getter, effect, defaultValue, catchValue } = definition;
    const name = effect?.type === "refinement" ? "refinement" : "transform";
    return {
      ...copyEach(definition),
      ...(shape && { shape: () => copyEach(shape()) }),
      ...(getter && { getter: () => copy(getter()) }),
      ...(effect && { effect: { ...effect, [name]: wrap(effect[name]) } }),
      ...(defaultValue && { defaultValue: wrap(defaultValue) }),
      ...(catchValue && { catchValue: wrap(catchValue) }),
    };
  }
  return copy(root);
}

/** Whether a schema has a refinement, a transform or a preprocessor. What `z.lazy` will give is not known. */
function mayWait(root: AnyZod): boolean {
  const parts = new Set([root]);
  for (const { _def: definition } of parts) {
    // Getters in a shape may make new schemas without end.
    if (definition.effect || definition.getter || parts.size > 10_000) return true;
    if (isDeferred(definition)) continue;
    for (const part of [
      ...Object.values(definition),
      ...Object.values(definition.shape?.() ?? {}),
    ].flat() as AnyZod[])
      if (part?._def) parts.add(part);
  }
  return false;
}

/** Zod awaits an object's fields in turn, so a later one that rejects early would end the process. */
function heeding(part: AnyZod): AnyZod {
  const parse = part._parse;
  part._parse = (input: unknown) => {
    const result = parse.call(part, input);
    if (result instanceof Promise) result.catch(() => {});
    return result;
  };
  return part;
}

const outcome = (result: AnyZod): Outcome =>
  result.success ? { value: result.data } : { issues: result.error.issues };

/** Waits wherever a callback might, so that each runs just as it does in Zod's own `safeParseAsync`. */
export function zod3Parser(schema: AnyZod): Parser {
  if (!mayWait(schema)) return (value) => outcome(schema.safeParse(value));
  const heeded = rebuilt(schema, (callback) => callback, heeding);
  return (value) => heeded.safeParseAsync(value).then(outcome);
}

interface Answer {
  issues: unknown[];
  result: unknown;
}

const mustWait = Symbol("a callback gave a promise");

/**
 * Answers at once unless a callback does give a promise. That one is awaited, and the parse starts again with
 * the earlier answers on record. Every attempt is synchronous, so it asks for them in the same order.
 */
export function zod3EagerParser(schema: AnyZod): Parser {
  const waiting = zod3Parser(schema);
  if (!mayWait(schema)) return waiting;
  let hasWaited = false;
  let current = { record: [] as Answer[], asked: 0 };

  const recorded = rebuilt(schema, (callback) => (...args) => {
    const { record } = current;
    const [value, context] = args;
    let answer = record[current.asked++];
    if (!answer) {
      const issues: unknown[] = [];
      const addIssue = (issue: unknown) => void issues.push(issue);
      answer = {
        issues,
        result: context ? callback(value, { path: context.path, addIssue }) : callback(...args),
      };
      record.push(answer);
      if (context && answer.result instanceof Promise) throw mustWait;
    }
    for (const issue of answer.issues) context.addIssue(issue);
    return answer.result;
  });

  function attempt(value: unknown, record: Answer[]): ReturnType<Parser> {
    // A callback may use this very parser.
    const outer = current;
    current = { record, asked: 0 };
    try {
      return outcome(recorded.safeParse(value));
    } catch (error) {
      if (error !== mustWait) throw error;
      hasWaited = true;
      const answer = record.at(-1) as Answer;
      return (answer.result as Promise<unknown>).then((result) => {
        answer.result = result;
        return attempt(value, record);
      });
    } finally {
      current = outer;
    }
  }
  return (value) => (hasWaited ? waiting(value) : attempt(value, []));
}
