import type { Value } from "./value";
import { choice, member, newArray, newObject } from "./value-builders";
import { alternatives, isExactly } from "./value-queries";

/**
 * lodash's `defaultsDeep`, by which Moleculer merges settings and actions, without changing either side:
 * the winner's values stand, objects merge by key and arrays by index.
 */
export function mergeDefaults(
  winner: Value | undefined,
  loser: Value,
  merged = new Map<Value, Map<Value, Value>>(),
): Value {
  if (winner === undefined || isExactly(winner, undefined)) return loser;
  if (winner === loser) return winner;
  if (
    winner.kind === "choice" ||
    (loser.kind === "choice" && (winner.kind === "object" || winner.kind === "array"))
  ) {
    const pairs = alternatives(winner).flatMap((each) =>
      alternatives(loser).map((other) => mergeDefaults(each, other, merged)),
    );
    return choice(pairs, winner);
  }
  // Remembered before the parts are merged, because objects may hold themselves.
  const byLoser = merged.get(winner) ?? new Map<Value, Value>();
  merged.set(winner, byLoser);
  const known = byLoser.get(loser);
  if (known) return known;

  if (winner.kind === "array" && loser.kind === "array") {
    const array = newArray(winner, [...winner.items], winner.born);
    byLoser.set(loser, array);
    for (const [index, item] of loser.items.entries())
      array.items[index] = mergeDefaults(winner.items[index], item, merged);
    array.gaps = [...winner.gaps, ...loser.gaps];
    return array;
  }
  // From a list below it an object only gains numbered keys, which mean nothing to a broker.
  if (
    winner.kind !== "object" ||
    winner.instanceOf ||
    ["primitive", "function", "array"].includes(loser.kind)
  )
    return winner;
  const object = newObject(winner, winner.members, winner.born);
  byLoser.set(loser, object);
  object.gaps = [...winner.gaps, ...(loser.kind === "object" ? loser.gaps : [loser])];
  for (const [key, losing] of loser.kind === "object" ? loser.members : []) {
    const winning = winner.members.get(key);
    const holder = winning && !isExactly(winning.value, undefined) ? winning : losing;
    object.members.set(key, member(mergeDefaults(winning?.value, losing.value, merged), holder));
  }
  return object;
}
