import { callValue } from "../language/calls";
import { enumerate, readMember, writeMember } from "../language/members";
import type { Member, Origin, Value } from "../value";
import { choice, member, newArray, newObject, primitive, unknown, unknownFrom } from "../value-builders";
import { isNullish, truthOf } from "../value-queries";
import { callNativeMethod } from "./methods";
import type { Native } from "./shared";

interface Entry {
  key: Value;
  held: Member;
  /** What the callback made of it. */
  answer: Value;
}

type Call = Parameters<Native>[0];

/** The items of a list or the members of an object, each passed to a callback or read by a key. */
function visit({ evaluator, first, rest: [callback], origin }: Call): { entries: Entry[]; gaps: Value[] } {
  const { members, gaps } = enumerate(evaluator, first);
  const ask = (value: Value, key: Value) => {
    if (!callback || isNullish(callback)) return value;
    if (callback.kind === "primitive") return readMember(evaluator, value, callback, origin);
    return callback.kind === "object" || callback.kind === "array"
      ? unknown(origin)
      : callValue(evaluator, callback, [value, key, first], origin);
  };
  const entries = [...members].map(([name, held]) => {
    const key = primitive(first.kind === "array" ? Number(name) : name, held);
    return { key, held, answer: ask(held.value, key) };
  });
  if (gaps.length > 0) evaluator.inDoubt(() => ask(unknownFrom(origin, ...gaps), unknown(origin)));
  return { entries, gaps: [...gaps] };
}

function toObject(pair: (entry: Entry, origin: Origin) => [key: Value, value: Value] | undefined): Native {
  return (call) => {
    const { evaluator, origin } = call;
    const { entries, gaps } = visit(call);
    const object = { ...newObject(origin, [], evaluator.now()), gaps };
    for (const entry of entries) {
      const [key, value] = pair(entry, origin) ?? [];
      if (key && value) writeMember(evaluator, object, key, member(value, entry.held));
    }
    return object;
  };
}

function toList(items: (entry: Entry, origin: Origin) => Value[]): Native {
  return (call) => {
    const { entries, gaps } = visit(call);
    return {
      ...newArray(
        call.origin,
        entries.flatMap((entry) => items(entry, call.origin)),
        call.evaluator.now(),
      ),
      gaps,
    };
  };
}

/** An entry's value if its answer is as wanted; where that cannot be told, either it or nothing. */
function kept(wanted: boolean, { held, answer }: Entry, origin: Origin): Value[] {
  const truth = truthOf(answer);
  if (truth === undefined) return [choice([held.value, primitive(undefined, origin)], origin)];
  return truth === wanted ? [held.value] : [];
}

const selectBy = (wanted: boolean) =>
  toObject((entry, origin) => {
    const [value] = kept(wanted, entry, origin);
    return value && [entry.key, value];
  });

const forEach: Native = (call) => {
  visit(call);
  return call.first;
};

/** `reduce` hands on what its callback returns, and `transform` the object that it began with. */
function fold(isInPlace: boolean): Native {
  return ({ evaluator, first, rest: [callback, start], origin }) => {
    if (!callback || !start) return undefined;
    const { members, gaps } = enumerate(evaluator, first);
    const step = (total: Value, value: Value, key: Value) => {
      const next = callValue(evaluator, callback, [total, value, key], origin);
      return isInPlace ? total : next;
    };
    let total = start;
    for (const [name, held] of members)
      total = step(total, held.value, primitive(first.kind === "array" ? Number(name) : name, held));
    if (gaps.length === 0) return total;
    return choice(
      [total, evaluator.inDoubt(() => step(total, unknownFrom(origin, ...gaps), unknown(origin)))],
      origin,
    );
  };
}

const flatten: Native = ({ evaluator, first, origin }) =>
  callNativeMethod(evaluator, first, "flat", [], origin);

const map = toList(({ answer }) => [answer]);

/** The functions of lodash that build one table from another. */
export const lodashCollections: Record<string, Native> = {
  mapValues: toObject(({ key, answer }) => [key, answer]),
  mapKeys: toObject(({ held, answer }) => [answer, held.value]),
  keyBy: toObject(({ held, answer }) => [answer, held.value]),
  invert: toObject(({ key, held }) => [held.value, key]),
  pickBy: selectBy(true),
  omitBy: selectBy(false),
  zipObject: ({ evaluator, first, rest: [values], origin }) => {
    if (first.kind !== "array" || values?.kind !== "array") return undefined;
    const object = { ...newObject(origin, [], evaluator.now()), gaps: [...first.gaps] };
    for (const [index, key] of first.items.entries())
      writeMember(evaluator, object, key, member(readMember(evaluator, values, String(index), origin)));
    return object;
  },
  map,
  flatMap: (call) => flatten({ ...call, first: map(call) ?? call.first }),
  flatten,
  filter: toList((entry, origin) => kept(true, entry, origin)),
  reject: toList((entry, origin) => kept(false, entry, origin)),
  forEach,
  each: forEach,
  forIn: forEach,
  forOwn: forEach,
  reduce: fold(false),
  transform: fold(true),
};
