import type { IsEmpty, Unabsorbing } from "./internal/basics";
import type { NamedEvents, Patterns } from "./internal/find-event";
import type { Template } from "./internal/wildcard";
import type { EventsMapping } from "./mappings";

type Admitted<Pattern> = Pattern extends unknown ? Unabsorbing<Template<Pattern>> : never;

/**
 * The name of every event in a mapping, those that its wildcards admit, and Moleculer's own `$` events;
 * `string` while the mapping is empty.
 *
 * @example
 * const audited: EventName[] = ["user.created", "$node.connected"];
 */
export type EventName<Events = EventsMapping> =
  IsEmpty<Events> extends true ? string : NamedEvents<Events> | Admitted<Patterns<Events>>;
