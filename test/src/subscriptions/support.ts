import { setups } from "../../support/brokers";

/** Zod plays no part in subscriptions. */
export const versions = setups.filter(({ zod }) => zod === 4);

export const settle = () => new Promise((resolve) => setImmediate(resolve));

/** Everything that a broker holds about services and events. */
export function holdings({ registry, localBus }) {
  return {
    lists: registry.events.events.map((list) => [list.name, list.group, list.count()]),
    services: registry.services.services.map(({ fullName, events }) => [fullName, Object.keys(events)]),
    local: registry.nodes.localNode.services.map(({ fullName }) => fullName),
    busListeners: localBus.listeners("$services.changed").length + localBus.listeners("$node.updated").length,
  };
}
