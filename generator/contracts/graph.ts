/** Who reaches whom, as plain data, each list sorted. */
export interface Graph {
  nodes: GraphNode[];
  edges: Edge[];
  /** Each group of services that can all reach one another by calls. */
  cycles: string[][];
  /** The actions that no code calls, and no gateway serves. */
  unusedActions: string[];
  /** Calls whose name is built at run time, and which may use any of those. */
  dynamicCalls: number;
}

export interface GraphNode {
  name: string;
  /** An `unknown` one is named by a call or a dependency, and defined nowhere. `code` is all that is in no service. */
  kind: "service" | "external" | "unknown" | "code";
}

export interface Edge {
  from: string;
  to: string;
  kind: "call" | "route" | "event" | "channel" | "dependency";
  /** The actions, events or channels. */
  names: string[];
  isInCycle: boolean;
}
