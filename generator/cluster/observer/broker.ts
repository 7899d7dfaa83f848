import { randomBytes } from "node:crypto";
import type * as Moleculer from "moleculer";
import { isRecord } from "../../validators/fastest/rule";
import { clusterLimits } from "../limits";

type Options = Record<string, unknown>;

export interface RemoteNode {
  id: string;
  local: boolean;
  available: boolean;
  /** Raised with each change to the node's services; 0 for one that was listed and has not answered. */
  seq: number;
  services: unknown;
}

/** The parts of a broker that we use. They are the same in 0.14 and 0.15, whose typings leave some out. */
export interface Observer {
  namespace: string;
  PROTOCOL_VERSION: string;
  registry: { nodes: { toArray(): RemoteNode[] } };
  transit: {
    tx: {
      opts?: Options;
      sendGossipRequest?(): void;
      sendGossipToRandomEndpoint?(packet: object, among: RemoteNode[]): void;
    };
  };
  start(): Promise<void>;
  stop(): Promise<void>;
}

/** A broker's fatal error: bad options, or a client package that is not installed. */
export class Refusal extends Error {}

const wireHooks = ["transporterSend", "transporterReceive", "transitPublish", "transitMessageHandler"];

/** Encryption and compression are needed to be understood. Other hooks could start services or call actions. */
function wirePart(middleware: unknown): Options {
  if (!isRecord(middleware) || !wireHooks.some((hook) => middleware[hook])) return {};
  return Object.fromEntries(["name", "created", ...wireHooks].map((key) => [key, middleware[key]]));
}

function wireMiddleware(entry: unknown, builtIn: unknown): unknown {
  const middleware =
    typeof entry === "string"
      ? entry.split(".").reduce((group, key) => (isRecord(group) ? group[key] : undefined), builtIn)
      : entry;
  return typeof middleware === "function"
    ? (broker: unknown) => wirePart(middleware.call(broker, broker))
    : wirePart(middleware);
}

/**
 * Takes from a broker every way to host anything, before a middleware's factory or `created` hook can get at it.
 * A listener on this node would take its share of balanced events from the real ones.
 */
function makeBarren(broker: Moleculer.ServiceBroker, moleculer: typeof Moleculer): void {
  const inert = () => new moleculer.Service(broker);
  const nothing = () => {};
  Object.assign(broker, {
    createService: inert,
    loadService: inert,
    loadServices: () => 0,
    addLocalService: nothing,
  });
  // Announcements are read raw. With no endpoints nothing can be called, and a malformed one breaks nothing.
  Object.assign(broker.registry, { registerLocalService: nothing, registerServices: nothing });
  const { middlewares } = broker;
  const add = middlewares.add.bind(middlewares) as (entry: unknown) => void;
  middlewares.add = (entry: unknown) => add(wireMiddleware(entry, Reflect.get(moleculer, "Middlewares")));
}

/** A broker with no services, which takes from the user's options only what it needs to be heard. */
export function createObserver(
  moleculer: typeof Moleculer,
  options: Options,
  complain: (parts: unknown[]) => void,
): Observer {
  class Listener extends moleculer.Loggers.Base {
    override getLogHandler() {
      return (level: string, parts: unknown[]) => {
        if (["warn", "error", "fatal"].includes(level)) complain(parts);
      };
    }
  }
  // Moleculer's own `fatal` exits, even from its constructor.
  class Broker extends moleculer.ServiceBroker {
    override fatal(message: string, error?: Error): never {
      throw new Refusal(message, { cause: error });
    }

    registerMiddlewares(list: unknown): void {
      makeBarren(this, moleculer);
      Reflect.get(moleculer.ServiceBroker.prototype, "registerMiddlewares").call(this, list);
    }
  }
  const nodeID = `gen-types-${randomBytes(6).toString("hex")}`;
  const discoverer = isRecord(options.registry) ? options.registry.discoverer : undefined;
  const observer = new Broker({
    nodeID,
    namespace: options.namespace,
    transporter: options.transporter,
    serializer: options.serializer,
    registry: { discoverer, stopDelay: 0 },
    middlewares: options.middlewares,
    // A list of services reads the same in every version of the protocol.
    transit: { disableReconnect: true, disableVersionCheck: true },
    logger: new Listener(),
    validator: false,
    internalServices: false,
    internalMiddlewares: false,
    skipProcessEventRegistration: true,
  } as Moleculer.BrokerOptions) as unknown as Observer;

  const { tx } = observer.transit;
  // The project's own node may be running with this port, or this MQTT client id.
  if (tx.opts?.clientId) tx.opts.clientId = nodeID;
  if (tx.opts && tx.sendGossipRequest) {
    Object.assign(tx.opts, { port: null, maxPacketSize: clusterLimits.clusterSize });
    // A URL names the cluster to read; multicast would add any other on the network.
    if (typeof options.transporter === "string" && tx.opts.urls) tx.opts.udpDiscovery = false;
  }
  return observer;
}
