import { inspect } from "../node";
import { watchLocalServices } from "./local-services";
import { Topic } from "./topic";

/** The subscriptions of one service. They are in the registry just while the service is. */
class Subscriber {
  private readonly topics = new Map<string, Topic>();
  private isListening = false;
  private unwatch?: () => void;

  constructor(private readonly service: any) {}

  subscribe(event: unknown, handler: unknown, id: unknown = crypto.randomUUID()): string {
    this.requireText("subscribe", "event", event);
    this.requireText("subscribe", "id", id);
    if (typeof handler !== "function") throw this.refusal("subscribe", "handler", "a function", handler);
    const topic = this.topics.get(event) ?? new Topic(this.service, event);
    topic.set(id, handler);
    this.topics.set(event, topic);
    if (this.isListening) topic.open();
    return id;
  }

  unsubscribe(event: unknown, id: unknown): boolean {
    this.requireText("unsubscribe", "event", event);
    if (id !== undefined) this.requireText("unsubscribe", "id", id);
    const topic = this.topics.get(event);
    if (!topic || (id !== undefined && !topic.listeners.delete(id))) return false;
    if (id === undefined || topic.listeners.size === 0) {
      topic.close();
      this.topics.delete(event);
    }
    return true;
  }

  /** Moleculer registers a service after its last `started` hook, and has no hook of the service's own for that. */
  start(): void {
    this.unwatch ??= watchLocalServices(this.service.broker, () => this.follow());
    // A broker that starts for the second time still has the service in its registry.
    this.follow();
  }

  stop(): void {
    this.unwatch?.();
    this.unwatch = undefined;
    this.isListening = false;
    for (const topic of this.topics.values()) topic.close();
    this.topics.clear();
  }

  private follow(): void {
    const { broker, fullName } = this.service;
    // A `stopped` hook that throws keeps the mixin's from running, but the service is destroyed all the same.
    if (!broker.services.includes(this.service)) {
      this.stop();
    } else if (!this.isListening && broker.registry.hasService(fullName, broker.nodeID)) {
      this.isListening = true;
      for (const topic of this.topics.values()) topic.open();
    }
  }

  private requireText(method: string, argument: string, value: unknown): asserts value is string {
    if (typeof value !== "string" || value === "")
      throw this.refusal(method, argument, "a non-empty string", value);
  }

  private refusal(method: string, argument: string, wanted: string, value: unknown): TypeError {
    const given = inspect(value, { depth: 0 });
    return new TypeError(
      `The ${argument} given to ${method}() in service "${this.service.fullName}" must be ${wanted}, not ${given}.`,
    );
  }
}

const subscribers = new WeakMap<object, Subscriber>();

/** Made on first use, since another mixin's `created` may subscribe before this one's would run. */
export function subscriberOf(service: object): Subscriber {
  const subscriber = subscribers.get(service) ?? new Subscriber(service);
  subscribers.set(service, subscriber);
  return subscriber;
}
