import { limits } from "../../support/limits";
import type { Evaluator } from "../evaluator";
import { callValue } from "../language/calls";
import { markEscaped } from "../language/members";
import { bounded, concatenate, tooLong } from "../language/operators";
import type { ArrayValue, FunctionValue, Origin, Primitive, Value } from "../value";
import { asArray, asObject, choice, newArray, primitive, unknown, unknownFrom } from "../value-builders";
import { alternatives, isExactly, keyOf, truthOf } from "../value-queries";

/** Pure ones, whose result has a length that can be told beforehand. */
const stringMethods = new Set(
  `at charAt concat endsWith includes indexOf lastIndexOf replace slice split startsWith substring toLowerCase
  toString toUpperCase trim trimEnd trimStart`.split(/\s+/),
);
const changesInPlace = new Set(["pop", "shift", "splice", "sort", "reverse", "fill", "copyWithin"]);

/** Calls a method of a string, an array or a function. No answer means that the receiver is none of these. */
export function callNativeMethod(
  evaluator: Evaluator,
  receiver: Value,
  name: string,
  args: Value[],
  origin: Origin,
): Value | undefined {
  if (receiver.kind === "array")
    return evaluator.exhausted(origin) ?? callArrayMethod(evaluator, receiver, name, args, origin);
  if (receiver.kind === "choice" && receiver.options.some((option) => option.kind === "array")) {
    const call = (option: Value) =>
      evaluator.inDoubt(() => callNativeMethod(evaluator, option, name, args, origin));
    return choice(
      receiver.options.map((option) => call(option) ?? unknown(origin)),
      origin,
    );
  }
  if (receiver.kind === "function" || receiver.kind === "builtin") {
    const [self, ...rest] = args;
    if (name === "bind") return self && receiver.kind === "function" ? bound(receiver, self, rest) : receiver;
    if (name === "call") return callValue(evaluator, receiver, rest, origin, self);
    if (name === "apply")
      return callValue(evaluator, receiver, rest[0] ? asArray(rest[0]).items : [], origin, self);
  }
  if (name === "hasOwnProperty" && receiver.kind === "object") return hasOwn(receiver, args[0], origin);
  if (receiver.kind !== "primitive" || typeof receiver.value !== "string") return undefined;
  if (!stringMethods.has(name) || !args.every((arg) => arg.kind === "primitive")) return unknown(origin);
  const texts = args.map((arg) => String(arg.value));
  // Each `$` in a replacement may stand for the whole string.
  const copies = name === "replace" ? (texts[1] ?? "").split("$").length : 1;
  const refusal = tooLong(
    texts.reduce((total, text) => total + text.length, receiver.value.length * copies),
    origin,
  );
  if (refusal) return refusal;
  const method = Reflect.get(String.prototype, name) as (
    ...given: unknown[]
  ) => Primitive["value"] | string[];
  const result = method.apply(
    receiver.value,
    args.map((arg) => arg.value),
  );
  if (!Array.isArray(result)) return bounded(result, origin);
  return (
    evaluator.overlong(result.length, origin) ??
    newArray(
      origin,
      result.map((text) => primitive(text, origin)),
      evaluator.now(),
    )
  );
}

/** Binding again changes nothing of `this`. */
function bound(target: FunctionValue, self: Value, args: Value[]): FunctionValue {
  return { ...target, self: target.self ?? self, boundArgs: [...(target.boundArgs ?? []), ...args] };
}

export function hasOwn(holder: Value, name: Value | undefined, origin: Origin): Value {
  const key = name && keyOf(name);
  if (key === undefined || (holder.kind !== "object" && holder.kind !== "namespace")) return unknown(origin);
  const { members, gaps } = asObject(holder);
  const held = members.get(key)?.value;
  const isUnsure = held
    ? alternatives(held).length > 1 && alternatives(held).some((each) => isExactly(each, undefined))
    : gaps.length > 0;
  return isUnsure ? unknown(origin) : primitive(held !== undefined, origin);
}

function callArrayMethod(
  evaluator: Evaluator,
  array: ArrayValue,
  name: string,
  args: Value[],
  origin: Origin,
): Value {
  const absent = primitive(undefined, origin);
  if (evaluator.isFrozen(array.born) && (changesInPlace.has(name) || name === "push" || name === "unshift"))
    return unknown(origin);
  if (name === "push" || name === "unshift") {
    const length = array.items.length + args.length;
    const limit = length > limits.listLength ? evaluator.overlong(length, origin) : undefined;
    if (limit) {
      array.gaps = [limit];
      return limit;
    }
    evaluator.spend(args.length + (name === "unshift" ? length / 64 : 0));
    array.items[name](
      ...args.map((arg) => (evaluator.isCertain(array.born) ? arg : choice([arg, absent], origin))),
    );
    return unknown(origin);
  }
  const { gaps } = array;
  const items = [...array.items];
  const [first = absent, second] = args;
  evaluator.spend(items.length);
  const list = (made: Value[], more = gaps): ArrayValue => ({
    ...newArray(origin, made, evaluator.now()),
    gaps: [...new Set(more)],
  });
  const visit = (item: Value, index: number) =>
    callValue(evaluator, first, [item, primitive(index, origin), array], origin);
  const flatten = (parts: Value[]) => {
    const lists = parts.map((part) =>
      alternatives(part).some((each) => each.kind === "array") ? asArray(part) : newArray(part, [part]),
    );
    const length = lists.reduce((total, each) => total + each.items.length, 0);
    return (
      evaluator.overlong(length, origin) ??
      list(
        lists.flatMap((each) => each.items),
        [...gaps, ...lists.flatMap((each) => each.gaps)],
      )
    );
  };
  const isWhole = gaps.length === 0;

  switch (name) {
    case "concat":
      return flatten([array, ...args]);
    case "flat":
      return flatten(items);
    case "map":
      return list(items.map(visit));
    case "flatMap":
      return flatten(items.map(visit));
    case "forEach":
      items.forEach(visit);
      if (!isWhole)
        evaluator.inDoubt(() =>
          callValue(evaluator, first, [unknownFrom(origin, ...gaps), unknown(origin)], origin),
        );
      return absent;
    case "filter":
      return list(
        items.flatMap((item, index) => {
          const isKept = truthOf(visit(item, index));
          return isKept === undefined ? [choice([item, absent], origin)] : isKept ? [item] : [];
        }),
      );
    case "reduce": {
      const start = second ?? items.shift() ?? absent;
      const step = (total: Value, item: Value, index: Value) =>
        callValue(evaluator, first, [total, item, index], origin);
      const total = items.reduce(
        (sum, item, index) => step(sum, item, primitive(index + (second ? 0 : 1), origin)),
        start,
      );
      return isWhole
        ? total
        : choice(
            [total, evaluator.inDoubt(() => step(total, unknownFrom(origin, ...gaps), unknown(origin)))],
            origin,
          );
    }
    case "find":
    case "some": {
      const truths = items.map((item, index) => truthOf(visit(item, index)));
      const index = truths.findIndex((truth) => truth !== false);
      if (index < 0 ? !isWhole : !truths[index]) return unknown(origin);
      return name === "some" ? primitive(index >= 0, origin) : (items[index] ?? absent);
    }
    case "includes": {
      if (!isWhole || first.kind !== "primitive" || !items.every((item) => item.kind === "primitive"))
        return unknown(origin);
      return primitive(
        items.some((item) => item.value === first.value),
        origin,
      );
    }
    case "join": {
      const separator = args[0] ?? primitive(",", origin);
      return isWhole
        ? concatenate(items.flatMap((item) => [separator, item]).slice(1), origin)
        : unknown(origin);
    }
    case "slice": {
      const bounds = args.map((arg) => Number(keyOf(arg)));
      return bounds.some(Number.isNaN) || (bounds.length > 0 && !isWhole)
        ? unknown(origin)
        : list(items.slice(...bounds));
    }
    default:
      if (changesInPlace.has(name)) markEscaped(array, origin);
      return unknown(origin);
  }
}
