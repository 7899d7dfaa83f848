import { deepCopy } from "../deep-copy";
import type { Evaluator } from "../evaluator";
import { enumerate, markEscaped, writeMember } from "../language/members";
import { spreadInto } from "../language/variables";
import type { Origin, Value } from "../value";
import { asArray, member, newArray, newObject, primitive, unknown } from "../value-builders";
import { decide } from "../value-queries";

/** A function of the platform or of a package that we can follow. No answer means that this call is not followed. */
export type Native = (call: {
  evaluator: Evaluator;
  first: Value;
  rest: Value[];
  origin: Origin;
}) => Value | undefined;

export const firstArgument: Native = ({ first }) => first;

/** Changes `first` into `result`, as the functions that merge into their first argument do. */
export function overwrite(evaluator: Evaluator, first: Value, result: Value, origin: Origin): Value {
  if ("born" in first && evaluator.isFrozen(first.born)) return result;
  if (first.kind !== "object") {
    markEscaped(first, origin);
    return result;
  }
  const { members, gaps } = enumerate(evaluator, result);
  for (const [key, each] of [...members])
    if (first.members.get(key) !== each) writeMember(evaluator, first, key, each);
  first.gaps = [...gaps];
  return first;
}

export const assignAll: Native = ({ evaluator, first, rest, origin }) => {
  if (first.kind === "function" || first.kind === "class") return first;
  const result = newObject(origin, [], evaluator.now());
  for (const source of [first, ...rest]) spreadInto(result, enumerate(evaluator, source));
  return overwrite(evaluator, first, result, origin);
};

function listMembers(pick: (key: Value, value: Value, origin: Origin) => Value): Native {
  return ({ evaluator, first, origin }) => {
    const { members, gaps } = enumerate(evaluator, first);
    const items = [...members].map(([key, each]) => pick(primitive(key, each), each.value, each));
    return { ...newArray(origin, items, evaluator.now()), gaps: [...gaps] };
  };
}

export function predicate(answer: (value: Value) => boolean | undefined): Native {
  return ({ first, origin }) => {
    const verdict = answer(first);
    return verdict === undefined ? unknown(origin) : primitive(verdict, origin);
  };
}

export const testArray = predicate((value) => decide(value, (each) => each.kind === "array"));
export const listKeys = listMembers((key) => key);
export const listValues = listMembers((_key, value) => value);

export const listEntries = listMembers((key, value, origin) => newArray(origin, [key, value]));

export const cloneDeep: Native = ({ evaluator, first }) => deepCopy(evaluator, first);

export const fromEntries: Native = ({ evaluator, first, origin }) => {
  const { items, gaps } = asArray(first);
  const object = { ...newObject(origin, [], evaluator.now()), gaps: [...gaps] };
  for (const item of items) {
    const [key = item, value = item] = asArray(item).items;
    writeMember(evaluator, object, key, member(value));
  }
  return object;
};
