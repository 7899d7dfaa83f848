import type Moleculer from "moleculer";

type Data = Record<string, any>;
type Flags<Name extends string> = { [Key in Name]?: boolean | undefined };
type ListFilter = "onlyLocal" | "skipInternal" | "onlyAvailable";

export type NodeRecord = {
  id: string;
  instanceID: string | null;
  available: boolean;
  local: boolean;
  lastHeartbeatTime: number;
  config: Data;
  client: Data;
  metadata: Data | null;
  ipList: string[] | null;
  port: number | null;
  hostname: string | null;
  udpAddress: string | null;
  cpu: number | null;
  cpuSeq: number | null;
  seq: number;
  offlineSince: number | null;
  /** Given with `withServices`. */
  services?: Data[];
};

type ServiceRow = {
  name: string;
  version?: string | number | undefined;
  fullName: string;
  settings: Data;
  metadata: Data;
  local: boolean;
  available: boolean;
  /** Given unless `grouping` is false. */
  nodes?: string[];
  /** Given when `grouping` is false. */
  nodeID?: string;
  /** Given with `withActions`. */
  actions?: Record<string, Data>;
  /** Given with `withEvents`. */
  events?: Record<string, Data>;
};

type EndpointRow = {
  name: string;
  count: number;
  hasLocal: boolean;
  available: boolean;
  /** Given with `withEndpoints`. */
  endpoints?: { nodeID: string; state: boolean; available: boolean }[];
};

type MetricRow = {
  type: string;
  name: string;
  description?: string | undefined;
  labelNames: string[];
  unit?: string | undefined;
  values: Data[];
};

/** The actions of `$node`, which every broker starts by default. */
export interface NodeActions {
  list: (params?: Flags<"withServices" | "onlyAvailable">) => NodeRecord[];
  services: (params?: Flags<ListFilter | "withActions" | "withEvents" | "grouping">) => ServiceRow[];
  actions: (params?: Flags<ListFilter | "withEndpoints">) => (EndpointRow & { action?: Data })[];
  events: (params?: Flags<ListFilter | "withEndpoints">) => (EndpointRow & { group: string; event?: Data })[];
  health: () => Moleculer.NodeHealthStatus;
  options: () => Moleculer.BrokerOptions;
  metrics: (
    params?: { [Filter in "types" | "includes" | "excludes"]?: string | string[] | undefined },
  ) => MetricRow[];
}
