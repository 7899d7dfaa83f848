import { mergeDefaults } from "../deep-merge";
import { enumerate, readMember, writeMember } from "../language/members";
import { typeOf } from "../language/operators";
import { spreadInto } from "../language/variables";
import type { Value } from "../value";
import { choice, member, newArray, newObject, primitive } from "../value-builders";
import {
  alternatives,
  decide,
  isExactly,
  isNullish,
  keyOf,
  oneOrMany,
  textOf,
  truthOf,
} from "../value-queries";
import { lodashCollections } from "./lodash-collections";
import { hasOwn } from "./methods";
import {
  assignAll,
  cloneDeep,
  firstArgument,
  fromEntries,
  listEntries,
  listKeys,
  listValues,
  type Native,
  overwrite,
  predicate,
  testArray,
} from "./shared";

function mergeAll(order: (sources: Value[]) => Value[]): Native {
  return ({ evaluator, first, rest, origin }) => {
    const sources = order([first, ...rest].map((source) => enumerate(evaluator, source)));
    return overwrite(
      evaluator,
      first,
      sources.reduce((winner, loser) => mergeDefaults(winner, loser)),
      origin,
    );
  };
}

function selectMembers(isKept: boolean): Native {
  return ({ evaluator, first, rest, origin }) => {
    const keys = rest.flatMap((each) => oneOrMany(each)).map(keyOf);
    if (first.kind !== "object" || keys.some((key) => key === undefined || key.includes(".")))
      return undefined;
    const members = [...first.members].filter(([key]) => keys.includes(key) === isKept);
    return { ...newObject(origin, members, evaluator.now()), gaps: [...first.gaps] };
  };
}
const isType = (name: string) =>
  predicate((value) => (typeOf(value) === undefined ? undefined : typeOf(value) === name));

/** `"a.b[0]"` or `["a", "b", 0]`. */
function stepsOf(path: Value | undefined): string[] | undefined {
  const steps =
    path?.kind === "array" && path.gaps.length === 0
      ? path.items.map(keyOf)
      : textOf(path)
          ?.split(/[.[\]]+/)
          .filter(Boolean);
  return steps?.every((step) => step !== undefined) ? steps : undefined;
}

/** Moleculer itself brings lodash, and its mixin factories are written with it. */
export const lodash: Record<string, Native> = {
  assign: assignAll,
  extend: assignAll,
  defaultsDeep: mergeAll((sources) => sources),
  merge: mergeAll((sources) => sources.reverse()),
  defaults: ({ evaluator, first, rest, origin }) => {
    const result = newObject(origin, [], evaluator.now());
    for (const source of [first, ...rest].reverse()) {
      const { members, ...object } = enumerate(evaluator, source);
      spreadInto(result, {
        ...object,
        members: new Map([...members].filter(([, each]) => !isExactly(each.value, undefined))),
      });
    }
    return overwrite(evaluator, first, result, origin);
  },
  ...lodashCollections,
  cloneDeep,
  clone: ({ evaluator, first, origin }) =>
    first.kind === "object" && !first.instanceOf
      ? { ...newObject(origin, first.members, evaluator.now()), gaps: [...first.gaps] }
      : undefined,
  identity: firstArgument,
  pick: selectMembers(true),
  omit: selectMembers(false),
  keys: listKeys,
  values: listValues,
  entries: listEntries,
  toPairs: listEntries,
  fromPairs: fromEntries,
  compact: ({ evaluator, first, origin }) =>
    first.kind === "array"
      ? {
          ...newArray(
            origin,
            first.items.filter((item) => truthOf(item) !== false),
            evaluator.now(),
          ),
          gaps: [...first.gaps],
        }
      : undefined,
  get: ({ evaluator, first, rest: [path, fallback], origin }) => {
    const value = stepsOf(path)?.reduce((holder, key) => readMember(evaluator, holder, key, origin), first);
    return value && fallback
      ? choice(
          alternatives(value).map((each) => (isExactly(each, undefined) ? fallback : each)),
          origin,
        )
      : value;
  },
  set: ({ evaluator, first, rest: [path, value], origin }) => {
    const steps = stepsOf(path);
    const last = steps?.pop();
    if (!steps || last === undefined || !value) return undefined;
    let holder = first;
    for (const key of steps) {
      if (isNullish(readMember(evaluator, holder, key, origin)))
        writeMember(evaluator, holder, key, member(newObject(origin, [], evaluator.now())));
      holder = readMember(evaluator, holder, key, origin);
    }
    writeMember(evaluator, holder, last, member(value));
    return first;
  },
  has: ({ evaluator, first, rest: [path], origin }) => {
    const steps = stepsOf(path);
    const last = steps?.pop();
    const holder = steps?.reduce((value, key) => readMember(evaluator, value, key, origin), first);
    return (
      holder &&
      (isNullish(holder) ? primitive(false, origin) : hasOwn(holder, primitive(last, origin), origin))
    );
  },
  castArray: ({ evaluator, first, origin }) =>
    decide(first, (each) => each.kind === "array") === false
      ? newArray(origin, [first], evaluator.now())
      : first.kind === "array"
        ? first
        : undefined,
  isNil: predicate((value) => decide(value, isNullish)),
  isObject: predicate((value) => decide(value, (each) => each.kind !== "primitive")),
  isPlainObject: predicate((value) => decide(value, (each) => each.kind === "object" && !each.instanceOf)),
  isArray: testArray,
  isFunction: isType("function"),
  isString: isType("string"),
};
