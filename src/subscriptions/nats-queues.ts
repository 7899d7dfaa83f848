/** A subscription of the `nats` 2 client. */
type Membership = { queue: string; getSubject(): string; drain(): Promise<void> };

/** Of the transporters' clients, only `nats` 2 has `isDraining`. */
export const balancesByNats = ({ options, transit }: any): boolean =>
  options.disableBalancer && typeof transit.tx.client?.isDraining === "function";

/**
 * To announce anything, Moleculer leaves all its NATS queues and joins them again a round trip later, and the
 * calls and events in between are lost. So this touches only the queues that changed, and
 * `tell` runs with Moleculer's way turned off.
 */
export function withChangedQueuesOnly(broker: any, tell: () => Promise<unknown>): Promise<unknown> {
  const { tx } = broker.transit;
  updateEventQueues(tx, broker.registry.events.events);
  joinActionQueues(tx, broker.getLocalNodeInfo().services);
  const { makeBalancedSubscriptions } = tx;
  tx.makeBalancedSubscriptions = () => broker.Promise.resolve();
  try {
    // Each discoverer asks for the queues before it first waits.
    return tell();
  } finally {
    tx.makeBalancedSubscriptions = makeBalancedSubscriptions;
  }
}

function updateEventQueues(tx: any, lists: { name: string; group: string; hasLocal(): boolean }[]): void {
  const prefix = `${tx.prefix}.EVENTB.`;
  const keyOf = (membership: Membership) => `${membership.queue} ${membership.getSubject()}`;
  const wanted = new Map(
    lists
      .filter((list) => list.hasLocal())
      .map((list) => [`${list.group} ${prefix}${list.group}.${list.name.replace(/\*\*.*$/, ">")}`, list]),
  );
  const kept: Membership[] = [];
  for (const membership of tx.subscriptions as Membership[]) {
    if (!membership.getSubject().startsWith(prefix) || wanted.has(keyOf(membership))) kept.push(membership);
    // Draining fails only on a closed connection, which has left its queues anyway.
    else membership.drain().catch(() => {});
  }
  tx.subscriptions = kept;
  const joined = new Set(kept.map(keyOf));
  for (const [key, { name, group }] of wanted) if (!joined.has(key)) tx.subscribeBalancedEvent(name, group);
}

/** Moleculer joins a new service's queues a second late, and this announcement may offer the service sooner. */
function joinActionQueues(tx: any, services: { actions: object }[]): void {
  const joined = new Set(tx.subscriptions.map((membership: Membership) => membership.getSubject()));
  for (const action of services.flatMap(({ actions }) => Object.keys(actions)))
    if (!joined.has(`${tx.prefix}.REQB.${action}`)) tx.subscribeBalancedRequest(action);
}
