import { balancesByNats, withChangedQueuesOnly } from "./nats-queues";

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
  if (!transit) return;
  const tell = () => registry.discoverer.sendLocalNodeInfo();
  await (balancesByNats(broker) ? withChangedQueuesOnly(broker, tell) : tell());
}
