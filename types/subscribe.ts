import type { Dynamic } from "./dynamic";
import type { KeepsItsName } from "./internal/basics";
import type { ListenerContext } from "./internal/event-schemas";
import type { NamedEvents } from "./internal/find-event";
import type { Heard } from "./internal/heard";
import type { Suggestions } from "./internal/suggestions";
import type { ActionsMapping, EventsMapping } from "./mappings";

/** A wildcard that hears nothing is as likely a typo as an unknown name is. */
type CheckedPattern<Events, Pattern> = Pattern extends unknown
  ? [Heard<Events, Pattern>] extends [never]
    ? Suggestions<Pattern, NamedEvents<Events>, NamedEvents<Events> | Dynamic>
    : Pattern
  : never;

/**
 * The type of `this.subscribe`: it checks the name or wildcard, and types the handler's context.
 *
 * @example
 * const greet = (subscribe: Subscribe) => subscribe("user.created", (ctx) => console.log(ctx.params.id));
 */
export type Subscribe<Actions = ActionsMapping, Events = EventsMapping> = KeepsItsName &
  (<Pattern extends string, Self>(
    this: Self,
    event: CheckedPattern<Events, Pattern>,
    handler: NoInfer<(this: Self, context: ListenerContext<Actions, Events, Pattern>) => unknown>,
    id?: string,
  ) => string);

/**
 * The type of `this.unsubscribe`.
 *
 * @example
 * const forget = (unsubscribe: Unsubscribe) => unsubscribe("user.created");
 */
export type Unsubscribe<Events = EventsMapping> = KeepsItsName &
  (<Pattern extends string>(event: CheckedPattern<Events, Pattern>, id?: string) => boolean);
