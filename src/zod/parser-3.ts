// Zod 3 parses either synchronously or asynchronously, and learns that a callback waits only by running it.
// So a schema is parsed synchronously, with a record of its callbacks' answers, until one gives a promise.
// That call starts again asynchronously, answered from the record, so that no callback runs twice.
import type { Outcome, Parser } from "../params/parser";
import type { AnyZod } from "./dialect";

type Callback = (value: unknown, context: AnyZod) => unknown;
type Answer = { callback: Callback; value: unknown; path: string; issues: unknown[]; result: unknown };

const mustWait = Symbol("a callback gave a promise");

/** A copy of a schema whose refinements, transforms and preprocessors are all wrapped. */
function wrapCallbacks(root: AnyZod, wrap: (callback: Callback) => Callback): AnyZod {
  const copies = new WeakMap<object, AnyZod>();
  function copy(part: AnyZod): AnyZod {
    if (Array.isArray(part)) return part.map(copy);
    if (part instanceof Map) return new Map([...part].map(([key, option]) => [key, copy(option)]));
    // The callbacks inside these two run later, outside the parse.
    if (!part?._def || ["ZodFunction", "ZodPromise"].includes(part._def.typeName)) return part;
    if (!copies.has(part)) copies.set(part, new part.constructor(copyDefinition(part._def)));
    return copies.get(part);
  }
  const copyEach = (parts: object) =>
    Object.fromEntries(Object.entries(parts).map(([key, part]) => [key, copy(part)]));
  function copyDefinition(definition: AnyZod) {
    const { shape, getter, effect } = definition;
    const name = effect?.type === "refinement" ? "refinement" : "transform";
    return {
      ...copyEach(definition),
      ...(shape && { shape: () => copyEach(shape()) }),
      ...(getter && { getter: () => copy(getter()) }),
      ...(effect && { effect: { ...effect, [name]: wrap(effect[name]) } }),
    };
  }
  return copy(root);
}

function deliver({ issues }: Answer, context: AnyZod, result: unknown): unknown {
  for (const issue of issues) context.addIssue(issue);
  return result;
}

const answeredFrom = (record: Answer[]) => (callback: Callback) => (value: unknown, context: AnyZod) => {
  // Objects are rebuilt by each parse, so only their place identifies them.
  const index = record.findIndex(
    (answer) =>
      answer.callback === callback &&
      answer.path === context.path.join() &&
      (typeof value === "object" || Object.is(value, answer.value)),
  );
  if (index < 0) return callback(value, context);
  const [answer] = record.splice(index, 1) as [Answer];
  const { result } = answer;
  return result instanceof Promise
    ? result.then((settled) => deliver(answer, context, settled))
    : deliver(answer, context, result);
};

const outcome = (result: AnyZod): Outcome =>
  result.success ? { value: result.data } : { issues: result.error.issues };

export function zod3Parser(schema: AnyZod): Parser {
  let record: Answer[] = [];
  let hasWaited = false;

  const recorded = wrapCallbacks(schema, (callback) => (value, context) => {
    const { path } = context;
    const issues: unknown[] = [];
    const result = callback(value, { path, addIssue: (issue: unknown) => void issues.push(issue) });
    const answer = { callback, value, path: path.join(), issues, result };
    record.push(answer);
    if (result instanceof Promise) throw mustWait;
    return deliver(answer, context, result);
  });

  return (value) => {
    if (hasWaited) return schema.safeParseAsync(value).then(outcome);
    // A callback may call this very action.
    const outer = record;
    record = [];
    try {
      return outcome(recorded.safeParse(value));
    } catch (error) {
      if (error !== mustWait) throw error;
      hasWaited = true;
      return wrapCallbacks(schema, answeredFrom(record)).safeParseAsync(value).then(outcome);
    } finally {
      record = outer;
    }
  };
}
