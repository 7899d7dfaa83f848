import { mergeDefaults } from "../deep-merge";
import type { Evaluator } from "../evaluator";
import { enumerate, markEscaped, writeMember } from "../language/members";
import { typeOf } from "../language/operators";
import { spreadInto } from "../language/variables";
import type { External, ObjectValue, Origin, Value } from "../value";
import { asArray, member, newArray, newObject, primitive, unknown } from "../value-builders";
import { decide, isExactly, keyOf, oneOrMany, truthOf } from "../value-queries";
import { callNativeMethod } from "./methods";

/** A function of the platform or of a package that we can follow. No answer means that this call is not followed. */
type Native = (call: {
  evaluator: Evaluator;
  first: Value;
  rest: Value[];
  origin: Origin;
}) => Value | undefined;

const identity: Native = ({ first }) => first;

/** Changes `first` into `result`, as the functions that merge into their first argument do. */
function overwrite(evaluator: Evaluator, first: Value, result: Value, origin: Origin): Value {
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

const assignAll: Native = ({ evaluator, first, rest, origin }) => {
  if (first.kind === "function" || first.kind === "class") return first;
  const result = newObject(origin, [], evaluator.now());
  for (const source of [first, ...rest]) spreadInto(result, enumerate(evaluator, source));
  return overwrite(evaluator, first, result, origin);
};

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

function listMembers(pick: (key: Value, value: Value, origin: Origin) => Value): Native {
  return ({ evaluator, first, origin }) => {
    const { members, gaps } = enumerate(evaluator, first);
    const items = [...members].map(([key, each]) => pick(primitive(key, each), each.value, each));
    return { ...newArray(origin, items, evaluator.now()), gaps: [...gaps] };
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

function test(answer: (value: Value) => boolean | undefined): Native {
  return ({ first, origin }) => {
    const verdict = answer(first);
    return verdict === undefined ? unknown(origin) : primitive(verdict, origin);
  };
}

const clone: Native = ({ evaluator, first }) => {
  const copies = new Map<Value, Value>();
  const copy = (value: Value): Value => {
    if (value.kind === "array")
      return { ...value, items: [...value.items], gaps: [...value.gaps], born: evaluator.now() };
    if (value.kind !== "object") return value;
    const known = copies.get(value);
    if (known) return known;
    const object: ObjectValue = {
      ...value,
      members: new Map(),
      gaps: [...value.gaps],
      born: evaluator.now(),
    };
    copies.set(value, object);
    for (const [key, each] of value.members) object.members.set(key, member(copy(each.value), each));
    return object;
  };
  return copy(first);
};

const isArray = test((value) => decide(value, (each) => each.kind === "array"));
const isType = (name: string) =>
  test((value) => (typeOf(value) === undefined ? undefined : typeOf(value) === name));
const keys = listMembers((key) => key);
const values = listMembers((_key, value) => value);

const globals: Record<string, Native> = {
  "Object.assign": assignAll,
  "Object.freeze": identity,
  "Object.seal": identity,
  "Object.keys": keys,
  "Object.values": values,
  "Object.entries": listMembers((key, value, origin) => newArray(origin, [key, value])),
  "Object.create": ({ evaluator, first, origin }) =>
    isExactly(first, null) ? newObject(origin, [], evaluator.now()) : undefined,
  "Object.fromEntries": ({ evaluator, first, origin }) => {
    const { items, gaps } = asArray(first);
    const object = { ...newObject(origin, [], evaluator.now()), gaps: [...gaps] };
    for (const item of items) {
      const [key = item, value = item] = asArray(item).items;
      writeMember(evaluator, object, key, member(value));
    }
    return object;
  },
  "Array.isArray": isArray,
  "Array.from": ({ evaluator, first, rest, origin }) =>
    first.kind === "array"
      ? callNativeMethod(evaluator, first, rest.length > 0 ? "map" : "slice", rest, origin)
      : undefined,
  structuredClone: clone,
  Boolean: test(truthOf),
  String: ({ first, origin }) =>
    first.kind === "primitive" ? primitive(String(first.value), origin) : undefined,
  Number: ({ first, origin }) =>
    first.kind === "primitive" ? primitive(Number(first.value), origin) : undefined,
};

/** Moleculer itself brings lodash, and its mixin factories are written with it. */
const lodash: Record<string, Native> = {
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
  cloneDeep: clone,
  pick: selectMembers(true),
  omit: selectMembers(false),
  keys,
  values,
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
  isArray,
  isFunction: isType("function"),
  isString: isType("string"),
};

export function callNative(
  evaluator: Evaluator,
  { module, path }: External,
  args: Value[],
  origin: Origin,
): Value | undefined {
  const [first, ...rest] = args;
  if (!first) return undefined;
  if (module === "moleculer-contracts" && /^define(?:Service|Action|Mixin)$/.test(path)) {
    evaluator.defined.set(first, path);
    evaluator.helperCalls.add(origin.node);
    return first;
  }
  const lodashName = /^lodash(?:-es)?(?:\/(\w+)(?:\.js)?)?$/.exec(module);
  const [table, name] = lodashName
    ? [lodash, lodashName[1] ?? path]
    : [module === "globalThis" ? globals : {}, path];
  return Object.hasOwn(table, name)
    ? (table as Record<string, Native>)[name]?.({ evaluator, first, rest, origin })
    : undefined;
}
