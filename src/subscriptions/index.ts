import type { ActionsMapping, EventsMapping } from "../../types/mappings";
import type { Subscribe, Unsubscribe } from "../../types/subscribe";
import { requireMoleculer } from "../moleculer-version";
import { subscriberOf } from "./subscriber";

/**
 * The methods that the mixin adds, for a plain schema to declare.
 *
 * @example
 * type WithSubscriptions = Record<string, any> & ThisType<Service & Subscriptions>;
 * const mail = { name: "mail", mixins: [Subscriptions] } satisfies WithSubscriptions;
 */
export interface Subscriptions<Actions = ActionsMapping, Events = EventsMapping> {
  /** Starts to hear an event or a wildcard, and returns the id. An id that the event has gets the new handler. */
  subscribe: Subscribe<Actions, Events>;
  /** Removes one of an event's subscriptions, or all of them, and says whether there was any. */
  unsubscribe: Unsubscribe<Events>;
}

/**
 * A mixin that lets a service start and stop hearing events while it runs.
 *
 * @example
 * defineService({
 *   name: "mail",
 *   mixins: [Subscriptions],
 *   started() {
 *     this.subscribe("user.created", (ctx) => this.logger.info(ctx.params.name));
 *   },
 * });
 */
export const Subscriptions: {
  methods: Record<string, any>;
  started(): void;
  stopped(): void;
  "~traits"?: { members: Subscriptions; settings: {}; actions: {}; events: {}; open: false };
} = {
  methods: {
    subscribe(event: unknown, handler: unknown, id?: unknown) {
      return subscriberOf(this).subscribe(event, handler, id);
    },
    unsubscribe(event: unknown, id?: unknown) {
      return subscriberOf(this).unsubscribe(event, id);
    },
  },
  started() {
    requireMoleculer("The Subscriptions mixin", 7);
    subscriberOf(this).start();
  },
  stopped() {
    subscriberOf(this).stop();
  },
};
