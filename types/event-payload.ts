import type { Dynamic } from "./dynamic";
import type { EventName } from "./event-name";
import type { Delivery, Heard } from "./internal/heard";
import type { Wildcard } from "./internal/wildcard";
import type { EventsMapping } from "./mappings";

type Payloads<Deliveries> = Deliveries extends Delivery<unknown, infer Payload> ? Payload : never;

/**
 * What a listener gets: the payload of one event, or the union of those that a wildcard matches.
 *
 * @example
 * type UserChange = EventPayload<"user.*">;
 */
export type EventPayload<
  Pattern extends EventName<Events> | Wildcard | Dynamic,
  Events = EventsMapping,
> = Payloads<Heard<Events, Pattern>>;
