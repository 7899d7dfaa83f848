import type Moleculer from "moleculer";
import type { Context } from "../context";
import type { Delivery, Heard } from "../internal/heard";
import type { EventsMapping } from "../mappings";
import type { AcceptingConstants, WithCustomKeys } from "./action-definition";
import type { OneOrMore } from "./hooks";
import type { ParamsSlot, ParamsType } from "./params-type";

type Payloads<Deliveries> = Deliveries extends Delivery<unknown, infer Payload> ? Payload : never;

type OrUnknown<Type> = [Type] extends [never] ? unknown : Type;

/** What a listener without `params` gets: what the service itself declares, else what the mapping does. */
export type HeardPayload<Pattern, Emits> = Pattern extends keyof Emits
  ? ParamsType<[Emits[Pattern]], "input">
  : OrUnknown<Payloads<Heard<EventsMapping, Pattern & string>>>;

type Arguments<Layers, Payload> = [context: Context<ParamsType<Layers, "output", Payload>>];

export type EventDefinition<This, Layers, Payload> =
  | { call(...args: Arguments<Layers, Payload>): unknown }["call"]
  | WithCustomKeys<{
      name?: string;
      group?: string;
      debounce?: number;
      throttle?: number;
      bulkhead?: Moleculer.ActionSchema["bulkhead"];
      tracing?: AcceptingConstants<boolean | Moleculer.TracingEventOptions>;
      params?: ParamsSlot<Layers>;
      handler?: OneOrMore<This, Arguments<Layers, Payload>>;
    }>;
