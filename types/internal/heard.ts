import type { IsEmpty, Keys } from "./basics";
import type { Missing } from "./find-action";
import type { FindEvent, NamedEvents, Patterns } from "./find-event";
import type { Received } from "./receiver";
import type { Matches, Sieve, Template, Wildcard } from "./wildcard";

/** An event as a listener gets it. */
export interface Delivery<Name = string, Payload = unknown> {
  name: Name;
  payload: Payload;
}

/** An omitted payload arrives as `null`. */
type Arrived<Payload> = unknown extends Payload ? Payload : Payload extends void ? null : Payload;

type Named<Events, Name> = Delivery<Name, Arrived<Received<FindEvent<Events, Name>>>>;

type NamedMatches<Events, Pattern, Name = NamedEvents<Events> & Sieve<Pattern>> = Name extends unknown
  ? Matches<Name, Pattern> extends true
    ? Named<Events, Name>
    : never
  : never;

/**
 * The events that only a wildcard key admits. Beside named events, a key that tells nothing new about
 * the payload is left out: it is mostly the listener's own entry, and would stop all narrowing.
 */
type AdmittedMatches<Events, Pattern, Known extends Delivery<unknown>, Key = Patterns<Events>> =
  Key extends Keys<Events>
    ? true extends Matches<Key, Pattern> | Matches<Pattern, Key>
      ? [Known] extends [never]
        ? Delivery<Template<Key>, Arrived<Events[Key]>>
        : unknown extends Events[Key]
          ? never
          : [Arrived<Events[Key]>] extends [Known["payload"]]
            ? never
            : Delivery<Template<Key>, Arrived<Events[Key]>>
      : never
    : never;

/** Each event that a listener's name or pattern hears; `never` when it hears none. */
export type Heard<Events, Pattern> = Pattern extends Wildcard
  ? IsEmpty<Events> extends true
    ? Pattern extends `$${string}`
      ? NamedMatches<Events, Pattern>
      : Delivery
    :
        | NamedMatches<Events, Pattern>
        | AdmittedMatches<Events, Pattern, Extract<NamedMatches<Events, Pattern>, Delivery<unknown>>>
  : Missing extends FindEvent<Events, Pattern>
    ? never
    : Named<Events, Pattern>;
