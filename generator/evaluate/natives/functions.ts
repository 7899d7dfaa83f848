import type { Evaluator } from "../evaluator";
import { getterMember, writeMember } from "../language/members";
import type { External, Member, Origin, Value } from "../value";
import { member, newObject, primitive, unknown } from "../value-builders";
import { isExactly, keyOf, own, truthOf } from "../value-queries";
import { lodash } from "./lodash";
import { callNativeMethod, hasOwn } from "./methods";
import {
  assignAll,
  cloneDeep,
  firstArgument,
  fromEntries,
  listEntries,
  listKeys,
  listValues,
  type Native,
  predicate,
  testArray,
} from "./shared";

const testOwn: Native = ({ first, rest, origin }) => hasOwn(first, rest[0], origin);

/** Compilers and bundlers write a module's exports with this. */
const defineProperty: Native = ({ evaluator, first, rest: [key, descriptor], origin }) => {
  if (first.kind !== "object" || !key || descriptor?.kind !== "object") return undefined;
  const getter = own(descriptor, "get");
  const value = getter ? unknown(origin) : (own(descriptor, "value") ?? primitive(undefined, origin));
  writeMember(
    evaluator,
    first,
    key,
    getter?.kind === "function" ? getterMember(evaluator, getter, first) : member(value),
  );
  return first;
};

const describeProperty: Native = ({ evaluator, first, rest: [name], origin }) => {
  const key = name && keyOf(name);
  const held = key !== undefined && first.kind === "object" ? first.members.get(key) : undefined;
  const flags = ["enumerable", "writable", "configurable"].map((flag): [string, Member] => [
    flag,
    member(primitive(true, origin)),
  ]);
  return held && newObject(origin, [["value", held], ...flags], evaluator.now());
};

const globals: Record<string, Native> = {
  "Object.assign": assignAll,
  "Object.freeze": firstArgument,
  "Object.seal": firstArgument,
  "Object.keys": listKeys,
  "Object.getOwnPropertyNames": listKeys,
  "Object.values": listValues,
  "Object.entries": listEntries,
  "Object.hasOwn": testOwn,
  "Object.prototype.hasOwnProperty.call": testOwn,
  "Object.defineProperty": defineProperty,
  "Object.getOwnPropertyDescriptor": describeProperty,
  "Reflect.apply": ({ evaluator, first, rest, origin }) =>
    callNativeMethod(evaluator, first, "apply", rest, origin),
  "Object.create": ({ evaluator, first, origin }) =>
    isExactly(first, null) ? newObject(origin, [], evaluator.now()) : undefined,
  "Object.fromEntries": fromEntries,
  "Array.isArray": testArray,
  "Array.from": ({ evaluator, first, rest, origin }) =>
    first.kind === "array"
      ? callNativeMethod(evaluator, first, rest.length > 0 ? "map" : "slice", rest, origin)
      : undefined,
  structuredClone: cloneDeep,
  Boolean: predicate(truthOf),
  String: ({ first, origin }) =>
    first.kind === "primitive" ? primitive(String(first.value), origin) : undefined,
  Number: ({ first, origin }) =>
    first.kind === "primitive" ? primitive(Number(first.value), origin) : undefined,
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
  if (!Object.hasOwn(table, name)) return undefined;
  for (const arg of args) evaluator.spend(arg.kind === "array" ? arg.items.length : 0);
  return (
    evaluator.exhausted(origin) ??
    (table as Record<string, Native>)[name]?.({ evaluator, first, rest, origin })
  );
}
