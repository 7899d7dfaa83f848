import { compareText } from "../support/compare";

/** The groups of two or more nodes in which each can reach every other. */
export function findCycles(edges: { from: string; to: string }[]): string[][] {
  const targets = new Map<string, string[]>();
  for (const { from, to } of edges) targets.set(from, [...(targets.get(from) ?? []), to]);
  const reach = new Map(
    [...targets].map(([start, first]) => {
      const reached = new Set(first);
      for (const each of reached) for (const next of targets.get(each) ?? []) reached.add(next);
      return [start, reached];
    }),
  );
  const groups = [...reach].map(([start, reached]) =>
    [...reached].filter((each) => reach.get(each)?.has(start)).sort(compareText),
  );
  return [
    ...new Map(groups.filter(({ length }) => length > 1).map((group) => [group[0], group])).values(),
  ].sort(([left = ""], [right = ""]) => compareText(left, right));
}
