import type * as Moleculer from "moleculer";
import type { ContextFor } from "../context";
import type { ActionOptions } from "../mappings";
import type { Balancing } from "./action-options";
import type { ByMoleculerVersion, IsEmpty, Without } from "./basics";
import type { NamedEvents } from "./find-event";
import type { Handler } from "./handler";
import type { Delivery, Heard } from "./heard";
import type { Wildcard } from "./wildcard";

interface DeliveryContext<Actions, Events, Name extends string, Payload>
  extends ContextFor<Actions, Events, Payload> {
  eventName: Name;
}

type Contexts<Actions, Events, Deliveries> =
  Deliveries extends Delivery<infer Name extends string, infer Payload>
    ? DeliveryContext<Actions, Events, Name, Payload>
    : never;

/** The context of a listener: one member for each event that it hears, told apart by `eventName`. */
export type ListenerContext<Actions, Events, Pattern> = [Heard<Events, Pattern>] extends [never]
  ? DeliveryContext<Actions, Events, string, unknown>
  : Contexts<Actions, Events, Heard<Events, Pattern>>;

/**
 * On 0.14, a listener whose first parameter is not named `ctx` is given the bare payload. The signature stands
 * twice, once generic, which hides it from contextual typing: an unannotated `ctx` stays a context.
 */
interface PayloadFirst<Payload> {
  (payload: unknown extends Payload ? any : Payload, sender: string, name: string, ctx: any): any;
  <_>(payload: unknown extends Payload ? any : Payload, sender: string, name: string, ctx: any): any;
}

type Listener<EventContext extends { params: unknown }> =
  Handler<EventContext, any> | ByMoleculerVersion<PayloadFirst<EventContext["params"]>, never>;

type Retyped = "name" | "handler" | "strategy" | "strategyOptions" | keyof ActionOptions;

interface ListenerObject<Key, EventContext extends { params: unknown }>
  extends Without<Moleculer.EventSchema, Retyped>,
    Balancing<EventContext>,
    Partial<ActionOptions> {
  /** Another name would listen to another event than the one whose payload the handler expects. */
  name?: Key;
  handler?: Listener<EventContext>;
}

type ListenerSchema<Key, EventContext extends { params: unknown }> =
  Listener<EventContext> | ListenerObject<Key, EventContext>;

/** The wildcards that people write for a name: `a.b.c` gives `a.*`, `a.**`, `a.b.*`, `*.b.c`, `a.*.c`... */
type UsualPatterns<Rest, Prefix extends string = ""> = Rest extends `${infer Head}.${infer Tail}`
  ?
      | `${Prefix}${Head}.${"*" | "**"}`
      | `${Prefix}*.${Tail}`
      | `**.${Tail}`
      | UsualPatterns<Tail, `${Prefix}${Head}.`>
  : "*" | "**";

type ListenerKeys<Events> = Events extends unknown
  ? NamedEvents<Events> | UsualPatterns<NamedEvents<Events>> | (keyof Events & string)
  : never;

/**
 * 0.15 demands listeners that take any context, so it would refuse a schema in which `eventName` narrows.
 * It looks no further than an index signature, whose price is that a misspelt name only loses its types.
 */
type OtherListeners<Events, Other> =
  IsEmpty<Events> extends true
    ? { [event: string]: Other }
    : ByMoleculerVersion<
        { [pattern: Wildcard]: Other },
        { [pattern: Wildcard]: Other; [event: string]: any }
      >;

/** A service's `events`. */
export type EventSchemas<Actions, Events> = {
  [Key in ListenerKeys<Events>]?: ListenerSchema<Key, ListenerContext<Actions, Events, Key>>;
} & OtherListeners<Events, ListenerSchema<string, ContextFor<Actions, Events, unknown>>>;
