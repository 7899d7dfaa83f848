import type { Dynamic } from "../dynamic";
import type { IsEmpty, IsErased, Keys } from "./basics";
import type { Missing } from "./find-action";
import type { InternalEvents } from "./internal-events";
import type { Received, Receiver } from "./receiver";
import type { HasLiteralPart, Matches, Wildcard } from "./wildcard";

type Admitting<Key> = Key extends Wildcard ? (HasLiteralPart<Key> extends true ? Key : never) : never;

/** The wildcard keys of a mapping that admit names. Conditional, so that it is worked out once. */
export type Patterns<Events> = Events extends unknown ? Admitting<keyof Events> : never;

/** The events that are known by their whole name. */
export type NamedEvents<Events> = Events extends unknown
  ? Exclude<keyof Events & string, Wildcard> | keyof InternalEvents
  : never;

type ByName<Events, Name> = Name extends keyof InternalEvents
  ? Receiver<InternalEvents[Name]>
  : Name extends Keys<Events>
    ? Name extends Wildcard
      ? never
      : Receiver<Events[Name]>
    : never;

/** A wildcard listener that asks no more than the event's own entry does is left out of the payload. */
type ByPattern<Events, Name, Pattern, Own> =
  Pattern extends Keys<Events>
    ? Matches<Name, Pattern> extends true
      ? [Own] extends [never]
        ? Receiver<Events[Pattern]>
        : [Received<Own>] extends [Events[Pattern]]
          ? never
          : Receiver<Events[Pattern]>
      : never
    : never;

type OrElsewhere<Events, Name, Found> = [Found] extends [never]
  ? Name extends Dynamic
    ? Receiver<unknown>
    : IsEmpty<Events> extends true
      ? Receiver<unknown>
      : Missing
  : Found;

/** A receiver for each entry that hears the name, or `Missing`. Loose for `any`, as `FindAction` is. */
export type FindEvent<Events, Name> =
  IsErased<Name> extends true
    ? Receiver<any>
    : Name extends unknown
      ? OrElsewhere<
          Events,
          Name,
          ByName<Events, Name> | ByPattern<Events, Name, Patterns<Events>, ByName<Events, Name>>
        >
      : never;
