import type { Edge, Graph, GraphNode } from "../../contracts/graph";

/** A graph as it is drawn, in either language. */
export interface Picture {
  boxes: { id: string; lines: string[]; look: GraphNode["kind"] | "hub" | "cycle" }[];
  arrows: { from: string; to: string; kind: Edge["kind"]; lines: string[]; isInCycle: boolean }[];
  /** What the reader has to know of the drawing. */
  notes: string[];
}

/** Beyond this many arrows, those to the most used services make the rest unreadable. */
const mostArrows = 60;
const fewestForHub = 5;
const mostNames = 8;

export function pictureOf({ nodes, edges, cycles }: Graph, isFocused: boolean): Picture {
  // A call says more than the dependency beside it.
  const isImplied = ({ from, to, kind }: Edge) =>
    kind === "dependency" &&
    edges.some((each) => each.from === from && each.to === to && each.kind === "call");
  let drawn = edges.filter((edge) => !isImplied(edge));
  const hubs = new Map<string, number>();
  const isRequest = ({ kind }: Edge) => kind === "call" || kind === "dependency";
  const usersOf = (name: string) => drawn.filter((edge) => edge.to === name && isRequest(edge)).length;
  for (const { name } of isFocused
    ? []
    : nodes.toSorted((left, right) => usersOf(right.name) - usersOf(left.name))) {
    if (drawn.length <= mostArrows || usersOf(name) < fewestForHub) break;
    hubs.set(name, usersOf(name));
    drawn = drawn.filter((edge) => edge.to !== name || !isRequest(edge));
  }
  const ids = new Map(nodes.map(({ name }, index) => [name, `n${index}`]));
  const isInCycle = (name: string) => cycles.some((cycle) => cycle.includes(name));
  return {
    boxes: nodes.map(({ name, kind }) => ({
      id: ids.get(name) as string,
      lines: [
        name,
        ...(kind === "unknown" || kind === "external" ? [`(${kind})`] : []),
        ...(hubs.has(name) ? [`used by ${hubs.get(name)}`] : []),
      ],
      look:
        kind === "service" && isInCycle(name) ? "cycle" : kind === "service" && hubs.has(name) ? "hub" : kind,
    })),
    arrows: drawn.map(({ from, to, kind, names, isInCycle }) => {
      const shown = names.map((name) =>
        (kind === "call" || kind === "route") && name.startsWith(`${to}.`) ? name.slice(to.length + 1) : name,
      );
      const more = shown.length > mostNames ? [`and ${shown.length - mostNames} more`] : [];
      const lines = !isFocused
        ? []
        : kind === "dependency"
          ? ["depends on"]
          : [...shown.slice(0, mostNames), ...more];
      return { from: ids.get(from) as string, to: ids.get(to) as string, kind, lines, isInCycle };
    }),
    notes: [
      "Solid: calls. Thick: gateway routes. Dashed: events and channels. Round end: depends on. Red: a cycle of calls.",
      ...(hubs.size > 0
        ? ['Arrows to a service that says "used by" are left out. See them with --focus.']
        : []),
    ],
  };
}
