import { compareText } from "./compare";

/** Edits between two texts, a swap of neighbours counting as one. */
function distance(from: string, to: string): number {
  let older: number[] = [];
  let above = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const isSwap = from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      current[column] = Math.min(
        (above[column] ?? 0) + 1,
        (current[column - 1] ?? 0) + 1,
        (above[column - 1] ?? 0) + Number(from[row - 1] !== to[column - 1]),
        isSwap ? (older[column - 2] ?? Infinity) + 1 : Infinity,
      );
    }
    [older, above] = [above, current];
  }
  return above[to.length] ?? 0;
}

/** The candidate that `written` is most likely a slip for, if any is close. Case and `_` cost nothing. */
export function nearest(written: string, candidates: Iterable<string>): string | undefined {
  const plain = (text: string) => text.toLowerCase().replace(/[-_]/g, "");
  const wanted = plain(written);
  const allowed = wanted.length < 6 ? 1 : wanted.length < 16 ? 2 : 3;
  return [...candidates]
    .filter((name) => name !== written && Math.abs(plain(name).length - wanted.length) <= allowed)
    .map((name) => ({ name, cost: distance(wanted, plain(name)) }))
    .filter(({ name, cost }) => cost <= allowed && cost < Math.max(name.length, written.length, 1))
    .sort((left, right) => left.cost - right.cost || compareText(left.name, right.name))[0]?.name;
}

export function didYouMean(name: string | undefined, otherwise: string): string {
  return name === undefined ? otherwise : `Did you mean "${name}"?`;
}

/** `a, b, c and 4 more` */
export function listOf(names: string[], most = 8): string {
  const sorted = [...new Set(names)].sort();
  const more = sorted.length > most ? ` and ${sorted.length - most} more` : "";
  return sorted.slice(0, most).join(", ") + more;
}
