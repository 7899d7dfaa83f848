import type * as Moleculer from "moleculer";
import type { Context } from "../context";
import type { ListenerContext } from "../internal/event-schemas";
import type { Delivery, Heard } from "../internal/heard";
import type { Wildcard } from "../internal/wildcard";
import type { ActionOptions, ActionsMapping, EventsMapping } from "../mappings";
import type { Strategy, StrategyOptions } from "../options/balancing";
import type { OneOrMore } from "../options/hooks";
import type { AcceptingConstants, WithCustomKeys } from "./action-definition";
import type { ParamsSlot, ParamsType } from "./params-type";

type Payloads<Deliveries> = Deliveries extends Delivery<unknown, infer Payload> ? Payload : never;

type OrUnknown<Type> = [Type] extends [never] ? unknown : Type;

/** What a listener without `params` gets: what the service itself declares, else what the mapping does. */
export type HeardPayload<Pattern, Emits> = Pattern extends keyof Emits
  ? ParamsType<[Emits[Pattern]], "input">
  : OrUnknown<Payloads<Heard<EventsMapping, Pattern & string>>>;

/** A wildcard listener that has no `params` gets one context for each event, told apart by `eventName`. */
type Arguments<Layers, Payload, Pattern> = [
  context: [Layers, Pattern] extends [[], Wildcard]
    ? ListenerContext<ActionsMapping, EventsMapping, Pattern>
    : Context<ParamsType<Layers, "output", Payload>>,
];

/** No annotation has those exact names, and a wildcard's handler may well say which payload it expects. */
type Annotated<Layers, Pattern> = [Layers, Pattern] extends [[], Wildcard] ? Function : never;

export type EventDefinition<This, Layers, Payload, Pattern, Chosen> =
  | { call(...args: Arguments<Layers, Payload, Pattern>): unknown }["call"]
  | WithCustomKeys<
      Partial<ActionOptions> & {
        name?: string;
        group?: string;
        debounce?: number;
        throttle?: number;
        bulkhead?: Moleculer.ActionSchema["bulkhead"];
        tracing?: AcceptingConstants<boolean | Moleculer.TracingEventOptions>;
        strategy?: Strategy;
        strategyOptions?: StrategyOptions<Chosen, ParamsType<Layers, "input", Payload>>;
        params?: ParamsSlot<Layers>;
        handler?: OneOrMore<This, Arguments<Layers, Payload, Pattern>, Annotated<Layers, Pattern>>;
      }
    >;
