import { Strategies } from "../moleculer";
import { announce } from "./announce";

/** An event as Moleculer's registry holds it. */
export type Listener = { name: string; group: string; service: any; handler(context: any): Promise<unknown> };

/** Gives each listener a context of its own, and fails only once all have finished. */
export async function deliverToAll(context: any, listeners: Iterable<Listener>): Promise<void> {
  const runs = Array.from(listeners, async (event) => {
    const own = context.copy(Object.assign(Object.create(context.endpoint), { event }));
    // A copy takes its endpoint's node, but a listener is told the sender's.
    own.nodeID = context.nodeID;
    return event.handler(own);
  });
  for (const run of await Promise.allSettled(runs)) if (run.status === "rejected") throw run.reason;
}

/** Makes the broker, and other nodes, deliver to a listener. Returns the function that undoes it. */
export function register(listener: Listener): () => void {
  const { name, group, service } = listener;
  const endpoints = service.broker.registry.events.get(name, group)?.localEndpoints;
  const own = endpoints?.find((endpoint: any) => endpoint.event.service === service);
  return own ? shareEndpoint(own, listener) : addEndpoint(listener);
}

/** A second endpoint beside the service's static one would take turns with it. */
function shareEndpoint(endpoint: any, listener: Listener): () => void {
  const original = endpoint.event;
  endpoint.update({ ...original, handler: (context: any) => deliverToAll(context, [original, listener]) });
  return () => endpoint.update(original);
}

/** These listen on the broker's bus for good, so to make one for each subscription would leak. */
const outlivesItsList = (strategy: object) =>
  strategy instanceof Strategies.Shard || strategy instanceof Strategies.Latency;

/**
 * The endpoint gets a service entry of its own. When an event goes missing from a service's entry, other nodes
 * drop that event for every service of this node, and again at each later update. A whole entry goes cleanly.
 */
function addEndpoint(listener: Listener): () => void {
  const { broker, fullName: owner } = listener.service;
  const { services, events, nodes } = broker.registry;
  const name = `$subscription:${owner}:${listener.name}`;
  const entry = services.add(nodes.localNode, { name, fullName: name, settings: {} }, true);
  const list = events.add(nodes.localNode, entry, listener);
  entry.addEvent(listener);
  nodes.localNode.services.push(entry);
  announce(broker);

  // A handler may unsubscribe while the broker walks these arrays, so they are replaced and never spliced.
  return () => {
    list.endpoints = without(list.endpoints, (endpoint) => endpoint.service === entry);
    list.setLocalEndpoints();
    if (list.count() === 0 && !outlivesItsList(list.strategy))
      events.events = without(events.events, (each) => each === list);
    services.services = without(services.services, (each) => each === entry);
    nodes.localNode.services = without(nodes.localNode.services, (each) => each === entry);
    announce(broker);
  };
}

const without = (items: any[], isDropped: (item: any) => boolean) => items.filter((item) => !isDropped(item));
