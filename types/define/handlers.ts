import type { Inferring } from "../internal/basics";
import type { OneOrMore } from "../options/hooks";
import type { ActionDefinition } from "./action-definition";
import type { ChannelDefinitions } from "./channel-definition";
import type { EventDefinition, HeardPayload } from "./event-definition";
import type { KnownActions, StageHooks } from "./service-hooks";
import type { Layers, Part } from "./traits";

/** Infers an object's keys even when all its values are skipped. */
export type WithKeys<Keys extends PropertyKey> = { [Key in Keys]: unknown };

/** Infers one member of each endpoint, whatever else in it is skipped. */
export type WithEach<Member extends string, Values> = Inferring<
  Values,
  {
    [Key in keyof Values]: { [Name in Member]?: Values[Key] } | {};
  }
>;

/** Admits anything. TypeScript 5.4 stops looking for `ThisType` at an object that has no contextual type. */
export type Nested = { [key: string]: Nested | {} | null | undefined };

type CheckedActions<This, IsOpen, Names extends PropertyKey, Params, Others, Strategies> = {
  [Name in Names]: ActionDefinition<
    This,
    IsOpen,
    Layers<Params, Part<Others, "actions">, Name>,
    Name extends keyof Part<Others, "actions"> ? true : Part<Others, "open">,
    Part<Strategies, Name>
  >;
};

type CheckedEvents<This, Names extends PropertyKey, Params, Others, Emits, Strategies> = {
  [Name in Names]: EventDefinition<
    This,
    Layers<Params, Part<Others, "events">, Name>,
    HeardPayload<Name, Emits>,
    Name extends keyof Emits ? undefined : Name,
    Part<Strategies, Name>
  >;
};

/** Keeps a type from inference, and has it built from what is inferred so far wherever it is a context. */
export type Checked<Type> = NoInfer<Type extends unknown ? Type : never>;

/** The members whose functions need a context, and the `this` that they have. */
export type Handlers<
  Self extends { outlined: unknown; complete: unknown },
  Others,
  Emits,
  ActionNames extends PropertyKey,
  ActionParams,
  EventNames extends PropertyKey,
  EventParams,
  ActionStrategies,
  EventStrategies,
  Hooked extends KnownActions,
  BeforeKeys extends PropertyKey,
  AfterKeys extends PropertyKey,
  ErrorKeys extends PropertyKey,
  This = Self["outlined"],
> = Self["complete"] & {
  actions?: Nested &
    WithKeys<ActionNames> &
    WithEach<"params", ActionParams> &
    WithEach<"strategy", ActionStrategies> &
    Checked<CheckedActions<This, Hooked["isOpen"], ActionNames, ActionParams, Others, ActionStrategies>>;
  events?: Nested &
    WithKeys<EventNames> &
    WithEach<"params", EventParams> &
    WithEach<"strategy", EventStrategies> &
    Checked<CheckedEvents<This, EventNames, EventParams, Others, Emits, EventStrategies>>;
  channels?: ChannelDefinitions;
  hooks?: {
    before?: StageHooks<This, Hooked, "before", BeforeKeys>;
    after?: StageHooks<This, Hooked, "after", AfterKeys>;
    error?: StageHooks<This, Hooked, "error", ErrorKeys>;
  };
  merged?: Checked<OneOrMore<This, [schema: any]>>;
  created?: Checked<OneOrMore<This, []>>;
  started?: Checked<OneOrMore<This, []>>;
  stopped?: Checked<OneOrMore<This, []>>;
} & ThisType<This>;
