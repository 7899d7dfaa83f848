import { readForeignContracts } from "../audit/foreign";
import { definesEvent, matchesPattern } from "../contracts/event-names";
import type { Edge, Graph, GraphNode } from "../contracts/graph";
import type { Inference } from "../infer/inference";
import { reachedFiles } from "../load/own-files";
import { findReferences } from "../references";
import type { Reference } from "../references/reference";
import { siblingsOf } from "../services/actions";
import type { ActionDefinition, ServiceDefinition } from "../services/definitions";
import { readGateways } from "../services/gateway";
import { adoptFunctions } from "../services/schema-functions";
import { compareNames, compareText } from "../support/compare";
import { fail } from "../support/diagnostics";
import { didYouMean, listOf, nearest } from "../support/suggest";
import { findCycles } from "./cycles";

const outside = "(other code)";

/** Who calls, emits to and depends on whom. A service's calls to itself make no edge. */
export function buildGraph(inference: Inference): Graph {
  const { services, owners, types, actions } = inference;
  adoptFunctions(owners, services, types.project);
  const references = findReferences(inference, reachedFiles(types.project));
  const foreign = readForeignContracts(types).services;
  const nodes = new Map<string, GraphNode["kind"]>(services.map(({ fullName }) => [fullName, "service"]));
  const edges = new Map<string, Edge>();
  const used = new Set<string>();

  const connect = (from: string, to: string, kind: Edge["kind"], name?: string) => {
    if (from === to) return;
    for (const each of [from, to])
      if (!nodes.has(each))
        nodes.set(
          each,
          each === outside ? "code" : foreign.has(each) || each === "$node" ? "external" : "unknown",
        );
    const key = JSON.stringify([from, to, kind]);
    const edge = edges.get(key) ?? { from, to, kind, names: [], isInCycle: false };
    if (name !== undefined && !edge.names.includes(name)) edge.names.push(name);
    edges.set(key, edge);
  };
  const prefixes = [...services.map(({ prefix }) => prefix), ...foreign.keys()].sort(
    (left, right) => right.length - left.length,
  );
  const hostsOf = (name: string) =>
    actions.get(name)?.map(({ service }) => service.fullName) ?? [
      prefixes.find((prefix) => name.startsWith(`${prefix}.`)) ?? name.replace(/\.[^.]*$/, ""),
    ];
  const receivers = references.filter(({ kind }) => ["listener", "subscription", "consumer"].includes(kind));
  const hearersOf = (kind: "event" | "channel", name: string) =>
    receivers
      .filter((each) => (each.kind === "consumer") === (kind === "channel"))
      // A listener that hears everything would hide who really wants what.
      .filter(({ names = [] }) =>
        names.some((pattern) =>
          kind === "channel" ? pattern === name : definesEvent(pattern) && matchesPattern(name, pattern),
        ),
      )
      .flatMap(sendersOf);

  for (const reference of references) {
    const { kind, names = [] } = reference;
    if (kind === "sibling")
      for (const { name } of reference.services.flatMap((each) => siblingsOf(each, names))) used.add(name);
    for (const [from, name] of sendersOf(reference).flatMap((sender) =>
      names.map((each) => [sender, each] as const),
    )) {
      if (kind === "dependency") connect(from, name, kind);
      else if (kind === "event" || kind === "channel")
        for (const to of hearersOf(kind, name)) connect(from, to, kind, name);
      else if (kind === "call" || kind === "populate" || kind === "alias") {
        // A call on something that only looks like a broker counts where it names a real action.
        if (kind === "call" && reference.isGuess && !actions.has(name)) continue;
        used.add(name);
        for (const to of hostsOf(name)) connect(from, to, kind === "alias" ? "route" : "call", name);
      }
    }
  }
  for (const { gateway, action, reach } of readGateways(services, () => {}).endpoints) {
    if (action === undefined) continue;
    used.add(action);
    if (reach !== "name") for (const to of hostsOf(action)) connect(gateway, to, "route", action);
  }

  const calls = [...edges.values()].filter(({ kind }) => kind === "call");
  const cycles = findCycles(calls);
  for (const edge of calls)
    edge.isInCycle = cycles.some((cycle) => cycle.includes(edge.from) && cycle.includes(edge.to));
  // The gateway's own actions are nobody's to remove.
  const isOwn = ({ handler, key }: ActionDefinition) =>
    !(handler?.value.kind === "builtin" && /^(?:rest|listAliases|addRoute|removeRoute)$/.test(key));
  return {
    nodes: [...nodes].map(([name, kind]) => ({ name, kind })).sort(compareNames),
    edges: [...edges]
      .sort(([left], [right]) => compareText(left, right))
      .map(([, edge]) => ({ ...edge, names: edge.names.sort(compareText) })),
    cycles,
    unusedActions: [...actions]
      .flatMap(([name, definitions]) => (!used.has(name) && definitions.some(isOwn) ? name : []))
      .sort(compareText),
    dynamicCalls: references.filter(
      ({ kind, names }) => (kind === "call" || kind === "sibling") && !names?.length,
    ).length,
  };
}

const sendersOf = ({ services }: Reference) =>
  services.length > 0 ? services.map(({ fullName }) => fullName) : [outside];

/** One service and its neighbours. */
export function focusOn(graph: Graph, service: string, services: ServiceDefinition[]): Graph {
  const names = graph.nodes.map(({ name }) => name);
  if (!names.includes(service))
    fail(
      "bad-usage",
      `There is no service "${service}". ${didYouMean(nearest(service, names), `There are ${listOf(names)}.`)}`,
    );
  const edges = graph.edges.filter(({ from, to }) => from === service || to === service);
  const own = services.flatMap(({ fullName, actions }) =>
    fullName === service ? actions.map(({ name }) => name) : [],
  );
  return {
    ...graph,
    nodes: graph.nodes.filter(
      ({ name }) => name === service || edges.some(({ from, to }) => from === name || to === name),
    ),
    edges,
    cycles: graph.cycles.filter((cycle) => cycle.includes(service)),
    unusedActions: graph.unusedActions.filter((name) => own.includes(name)),
  };
}
