import type Moleculer from "moleculer";
import type { Context } from "../context";
import type { Delivery, Heard } from "../internal/heard";
import type { ActionOptions, EventsMapping } from "../mappings";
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

type Arguments<Layers, Payload> = [context: Context<ParamsType<Layers, "output", Payload>>];

export type EventDefinition<This, Layers, Payload, Chosen> =
  | { call(...args: Arguments<Layers, Payload>): unknown }["call"]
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
        handler?: OneOrMore<This, Arguments<Layers, Payload>>;
      }
    >;
