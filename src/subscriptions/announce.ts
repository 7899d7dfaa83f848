type Queue = { last: Promise<void>; isWaiting: boolean };

const queues = new WeakMap<object, Queue>();

/** Tells other nodes what this one hears now. Changes made together share a packet, and packets go in turn. */
export function announce(broker: any): void {
  const queue = queues.get(broker) ?? { last: Promise.resolve(), isWaiting: false };
  queues.set(broker, queue);
  if (queue.isWaiting) return;
  queue.isWaiting = true;
  queue.last = queue.last
    .then(() => {
      queue.isWaiting = false;
      return send(broker);
    })
    .catch((error) => broker.logger.error("Unable to tell other nodes of a changed subscription.", error));
}

async function send(broker: any): Promise<void> {
  // A stopping broker has withdrawn all its services, and this would offer them again.
  if (!broker.started && !broker.servicesStarting) return;
  const { registry, transit } = broker;
  registry.regenerateLocalRawInfo(true);
  registry.updateMetrics();
  if (transit) await withoutLeavingQueues(broker, () => registry.discoverer.sendLocalNodeInfo());
}

/**
 * Under `disableBalancer`, Moleculer leaves all its NATS queues and joins them again a round trip later, and
 * the calls and events in between are lost. So the old memberships are hidden from it until the new ones stand.
 */
async function withoutLeavingQueues(broker: any, rejoin: () => Promise<unknown>): Promise<void> {
  const { tx } = broker.transit;
  const canDrain = broker.options.disableBalancer && typeof tx.subscriptions?.[0]?.drain === "function";
  const old: { drain(): Promise<void> }[] = canDrain ? tx.subscriptions.splice(0) : [];
  try {
    await rejoin();
  } catch (error) {
    tx.subscriptions?.push(...old);
    throw error;
  }
  // Draining fails only on a closed connection, which has left its queues anyway.
  await Promise.allSettled(old.map((membership) => membership.drain()));
}
