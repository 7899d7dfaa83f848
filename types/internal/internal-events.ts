import type { NodeActions } from "./node-actions";

type NodeRecord = ReturnType<NodeActions["list"]>[number];
type Failure = { error: Error; module: string; type: string };
type Circuit = { nodeID: string; service: string; action: string };

/** The events that the broker itself sends to local services. */
export interface InternalEvents {
  "$broker.started": null;
  "$broker.stopped": null;
  "$broker.error": Failure;
  "$cacher.error": Failure;
  "$circuit-breaker.closed": Circuit;
  "$circuit-breaker.half-opened": Circuit;
  "$circuit-breaker.opened": Circuit & { failures: number; count: number; rate: number };
  "$discoverer.error": Failure;
  /** Sent by the Event reporter of metrics. */
  "$metrics.snapshot": ReturnType<NodeActions["metrics"]>;
  "$node.connected": { node: NodeRecord; reconnected: boolean };
  "$node.disconnected": { node: NodeRecord; unexpected: boolean };
  "$node.pong": { nodeID: string; elapsedTime: number; timeDiff: number; id: string };
  "$node.updated": { node: NodeRecord };
  "$services.changed": { localService: boolean };
  /** Sent by the Event exporter of tracing. */
  "$tracing.spans": Record<string, any>[];
  "$transit.error": Failure;
  "$transporter.connected": { wasReconnect: boolean };
  "$transporter.disconnected": { graceFul: boolean };
  "$transporter.error": Failure;
}
