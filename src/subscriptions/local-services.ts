const watchersByBroker = new WeakMap<object, Set<() => void>>();

/**
 * Calls back when a broker registers or destroys a service, before it tells other nodes. All watchers share
 * one listener, because the bus warns of a leak at a hundred.
 */
export function watchLocalServices(broker: any, watcher: () => void): () => void {
  const watchers = watchersByBroker.get(broker) ?? new Set();
  if (!watchersByBroker.has(broker)) {
    watchersByBroker.set(broker, watchers);
    broker.localBus.on("$services.changed", (change?: { localService?: boolean }) => {
      if (change?.localService) for (const each of watchers) each();
    });
  }
  watchers.add(watcher);
  return () => watchers.delete(watcher);
}
