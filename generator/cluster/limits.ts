/** Bounds on what a cluster can make us read. docs/cluster.md states them: keep the two in step. */
export const clusterLimits = {
  /** Seconds to connect and hear from the nodes, unless the user sets another time. */
  timeout: 10,
  /** Characters of JSON in one node's list of services, less their settings and metadata. */
  nodeSize: 16 * 1024 * 1024,
  /** The same for all nodes together. Nodes that announce the same list count once. */
  clusterSize: 64 * 1024 * 1024,
  /** Characters of JSON in one schema. */
  schemaSize: 1024 * 1024,
  /** Characters that the types of all schemas take as JSON. A short schema can stand for a long type. */
  typesSize: 32 * 1024 * 1024,
  /** Services, actions and events together. */
  contracts: 50_000,
  /** Characters in the name of a service, an action or an event. */
  nameLength: 256,
  /** Characters kept of a description. */
  docLength: 2000,
} as const;
