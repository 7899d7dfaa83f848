import type * as Moleculer from "moleculer";

type Data = Record<string, any>;
type Flags<Name extends string> = { [Key in Name]?: boolean | undefined };
type ListFilter = "onlyLocal" | "skipInternal" | "onlyAvailable";

// The rows are not exported, so that a consumer's declarations spell them out instead of naming this file.
type NodeRecord = {
  id: string;
  instanceID: string | null;
  available: boolean;
  local: boolean;
  lastHeartbeatTime: number;
  config: Data;
  client: Data;
  metadata: Data | null;
  ipList: string[] | null;
  port: number | null | undefined;
  hostname: string | null | undefined;
  udpAddress: string | null;
  cpu: number | null;
  cpuSeq: number | null;
  seq: number;
  offlineSince: number | null;
  rawInfo?: Data | null;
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

/** 0.14 declares `os.user` a string, but sends an object. `any` keeps the whole assignable to its type. */
type Health = Omit<Moleculer.NodeHealthStatus, "os"> & {
  os: Omit<Moleculer.NodeHealthStatus["os"], "user"> & { user: any };
};

/** The actions of `$node`, which every broker starts by default. */
export interface NodeActions {
  list: (params?: Flags<"withServices" | "onlyAvailable">) => NodeRecord[];
  services: (params?: Flags<ListFilter | "withActions" | "withEvents" | "grouping">) => ServiceRow[];
  actions: (params?: Flags<ListFilter | "withEndpoints">) => (EndpointRow & { action?: Data })[];
  events: (params?: Flags<ListFilter | "withEndpoints">) => (EndpointRow & { group: string; event?: Data })[];
  health: () => Health;
  options: () => Moleculer.BrokerOptions;
  metrics: (
    params?: { [Filter in "types" | "includes" | "excludes"]?: string | string[] | undefined },
  ) => MetricRow[];
}
