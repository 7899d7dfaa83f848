import type { Inferring } from "../internal/basics";
import type { OneOrMore } from "../options/hooks";
import type { ActionDefinition } from "./action-definition";
import type { ChannelDefinitions } from "./channel-definition";
import type { EventDefinition, HeardPayload } from "./event-definition";
import type { KnownActions, StageHooks } from "./service-hooks";
import type { Layers, Outlined, Part } from "./traits";

/** Infers an object's keys even when all its values are skipped. */
export type WithKeys<Keys extends PropertyKey> = { [Key in Keys]: unknown };

/** Infers the members of each endpoint that need no context, whatever else in it is skipped. */
type WithMembers<Endpoints> = Inferring<
  Endpoints,
  { [Key in keyof Endpoints]: { [Name in keyof Endpoints[Key]]: Endpoints[Key][Name] } }
>;

/** Admits anything. TypeScript 5.4 stops looking for `ThisType` at an object that has no contextual type. */
export type Nested = { [key: string]: Nested | {} | null | undefined };

type CheckedActions<This, IsOpen, Names extends PropertyKey, Outlines, Others> = {
  [Name in Names]: CheckedAction<This, IsOpen, Outlines, Others, Name>;
};

/** A condition, whose result the compiler remembers. It asks for an action's type some ten times. */
type CheckedAction<This, IsOpen, Outlines, Others, Name> = Name extends unknown
  ? ActionDefinition<
      This,
      IsOpen,
      Layers<Outlines, Part<Others, "actions">, Name>,
      Name extends keyof Part<Others, "actions"> ? true : Part<Others, "open">,
      Outlined<Outlines, Name, "strategy">
    >
  : never;

type CheckedEvents<This, Names extends PropertyKey, Outlines, Others, Emits> = {
  [Name in Names]: EventDefinition<
    This,
    Layers<Outlines, Part<Others, "events">, Name>,
    HeardPayload<Name, Emits>,
    Name extends keyof Emits ? undefined : Name,
    Outlined<Outlines, Name, "strategy">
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
  ActionOutlines,
  EventNames extends PropertyKey,
  EventOutlines,
  Hooked extends KnownActions,
  HookKeys extends PropertyKey,
  AfterKeys extends PropertyKey,
  This = Self["outlined"],
> = Self["complete"] & {
  actions?: Nested &
    WithKeys<ActionNames> &
    WithMembers<ActionOutlines> &
    Checked<CheckedActions<This, Hooked["isOpen"], ActionNames, ActionOutlines, Others>>;
  events?: Nested &
    WithKeys<EventNames> &
    WithMembers<EventOutlines> &
    Checked<CheckedEvents<This, EventNames, EventOutlines, Others, Emits>>;
  channels?: ChannelDefinitions;
  hooks?: {
    before?: StageHooks<This, Hooked, "before", HookKeys>;
    after?: StageHooks<This, Hooked, "after", AfterKeys>;
    error?: StageHooks<This, Hooked, "error", HookKeys>;
  };
  merged?: Checked<OneOrMore<This, [schema: any]>>;
  created?: Checked<OneOrMore<This, []>>;
  started?: Checked<OneOrMore<This, []>>;
  stopped?: Checked<OneOrMore<This, []>>;
} & ThisType<This>;
