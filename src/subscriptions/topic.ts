import { groupFor } from "./group";
import { deliverToAll, type Listener, register } from "./registry";

/** The subscriptions that one service has to one name or wildcard. They share an endpoint in the registry. */
export class Topic {
  readonly listeners = new Map<string, Listener>();
  private readonly group: string;
  private unregister?: () => void;

  constructor(
    private readonly service: any,
    private readonly name: string,
  ) {
    this.group = groupFor(service, name);
  }

  /** Each handler passes the middlewares on its own, so that each failure is reported and stops no other. */
  set(id: string, handler: Function): void {
    const { service } = this;
    const listener = this.listener(
      service.Promise.method((context: unknown) => handler.call(service, context)),
    );
    const wrapped = service.broker.middlewares.wrapHandler("localEvent", listener.handler, listener);
    this.listeners.set(id, { ...listener, handler: wrapped });
  }

  open(): void {
    this.unregister ??= register(this.listener((context) => deliverToAll(context, this.current())));
  }

  close(): void {
    this.listeners.clear();
    this.unregister?.();
    this.unregister = undefined;
  }

  private listener(handler: Listener["handler"]): Listener {
    return { name: this.name, group: this.group, service: this.service, handler };
  }

  /** A handler may change the subscriptions: one that it adds waits for the next event, one that it removes is skipped. */
  private *current(): Iterable<Listener> {
    for (const id of [...this.listeners.keys()]) {
      const listener = this.listeners.get(id);
      if (listener) yield listener;
    }
  }
}
