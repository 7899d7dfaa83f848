// How one object literal is read in two passes. The compiler first skips every function that needs its
// context, and infers the *outline*: names, params, settings, mixins. From that it types each handler's
// `ctx`, and at once infers the handler's result. Only then are `Actions` and `Methods` known in full.
import type { ActionDefinition } from "./action-definition";
import type { Override } from "./deep-merge";
import type { EventDefinition, HeardPayload } from "./event-definition";
import type { OneOrMore, ServiceHooks } from "./hooks";
import type { AnyParams } from "./params-type";
import type { MappingKey, ServiceThis } from "./service-this";
import type {
  EndpointTraits,
  HandlerOf,
  Inherited,
  LayerOf,
  Layers,
  MergeTraits,
  MethodTraits,
  Part,
} from "./traits";

/** Infers an object's keys even when all its values are skipped. */
type WithKeys<Keys extends PropertyKey> = { [Key in Keys]: unknown };

/** Infers one member of each endpoint, whatever else in it is skipped. */
type WithEach<Member extends string, Values> = {
  [Key in keyof Values]: { [Name in Member]?: Values[Key] } | {};
};

/** Admits anything. TypeScript 5.4 stops looking for `ThisType` at an object that has no contextual type. */
type Nested = { [key: string]: Nested | {} | null | undefined };

type Dependency = string | { name: string; version?: string | number };

type BuiltInSettings = {
  $noVersionPrefix?: boolean;
  $noServiceNamePrefix?: boolean;
  $dependencyTimeout?: number;
  $shutdownTimeout?: number;
  $secureSettings?: readonly string[];
  [setting: string]: unknown;
};

/** A method that has not been reached yet has only its name. */
type OutlinedMethods<Names extends PropertyKey, Seen> = {
  [Name in Names]: HandlerOf<Part<Seen, Name>> extends infer Method extends Function
    ? OmitThisParameter<Method>
    : (...args: any[]) => any;
};

type OutlinedActions<Names extends PropertyKey, Params> = {
  [Name in Names]: { params: LayerOf<Part<Params, Name, unknown>>; result: [any] };
};

type Own<Members, Settings, Actions, Events = {}> = {
  members: Members;
  settings: Settings;
  actions: Actions;
  events: Events;
};

type ThisOf<Name, Version, Mixins, Settings, Vars, Methods, Actions> = ServiceThis<
  MergeTraits<Own<Methods & Vars, Settings, Actions>, Inherited<Mixins>>,
  MappingKey<Name, Version, Settings>
>;

type FullTraits<Mixins, Settings, Vars, Methods, Actions, Events> = MergeTraits<
  Own<MethodTraits<Methods> & Vars, Settings, EndpointTraits<Actions>, EndpointTraits<Events>>,
  Inherited<Mixins>
>;

type CheckedActions<This, Names extends PropertyKey, Params, Others> = {
  [Name in Names]: ActionDefinition<
    This,
    Layers<Params, Part<Others, "actions">, Name>,
    Name extends keyof Part<Others, "actions"> ? true : Part<Others, "open">
  >;
};

type CheckedEvents<This, Names extends PropertyKey, Params, Others, Emits> = {
  [Name in Names]: EventDefinition<
    This,
    Layers<Params, Part<Others, "events">, Name>,
    HeardPayload<Name, Emits>
  >;
};

/** Keeps a type from inference, and has it built from what is inferred so far wherever it is a context. */
type Checked<Type> = NoInfer<Type extends unknown ? Type : never>;

/**
 * Takes effect once `Complete` is inferred; until then the next `ThisType` stands. After a mistake the compiler
 * infers only the outline, so this one falls back on it, lest every use of `this` be reported too.
 */
type ThisOnceInferred<Complete, This> = [Complete] extends [never] ? unknown : ThisType<This>;

/** The members whose functions need a context, and the `this` that they have while the outline is all there is. */
type Handlers<
  This,
  Others,
  Emits,
  ActionNames extends PropertyKey,
  ActionParams,
  EventNames extends PropertyKey,
  EventParams,
> = {
  actions?: Nested &
    WithKeys<ActionNames> &
    WithEach<"params", ActionParams> &
    Checked<CheckedActions<This, ActionNames, ActionParams, Others>>;
  events?: Nested &
    WithKeys<EventNames> &
    WithEach<"params", EventParams> &
    Checked<CheckedEvents<This, EventNames, EventParams, Others, Emits>>;
  hooks?: Checked<ServiceHooks<This>>;
  merged?: Checked<OneOrMore<This, [schema: any]>>;
  created?: Checked<OneOrMore<This, []>>;
  started?: Checked<OneOrMore<This, []>>;
  stopped?: Checked<OneOrMore<This, []>>;
} & ThisType<This>;

/** The signature of `defineService` and `defineMixin`, whose results remember their traits. A name may come from a mixin. */
export type Define<Base> = <
  const Name extends string = never,
  const Version extends string | number | undefined = undefined,
  const Mixins extends readonly object[] = [],
  Settings = {},
  Vars = {},
  const Emits extends Record<string, AnyParams> = {},
  MethodNames extends PropertyKey = never,
  SeenMethods = {},
  Methods = {},
  ActionNames extends PropertyKey = never,
  const ActionParams = {},
  const Actions = {},
  EventNames extends PropertyKey = never,
  const EventParams = {},
  const Events = {},
>(
  definition: {
    name?: Name;
    version?: Version;
    mixins?: Mixins;
    settings?: Settings & BuiltInSettings;
    metadata?: object;
    dependencies?: Dependency | readonly Dependency[];
    /** Type only: the members that the service sets on `this`, written `{} as { cache: Map<string, User> }`. */
    vars?: Vars;
    /** The events that the service owns, each with the schema of its payload. */
    emits?: Emits;
    methods?: Methods & Nested & WithKeys<MethodNames> & { [Key in keyof SeenMethods]: SeenMethods[Key] };
    actions?: Actions;
    events?: Events;
    [custom: string]: unknown;
  } & ThisOnceInferred<
    Actions,
    ThisOf<
      Name,
      Version,
      Mixins,
      Settings,
      Vars,
      Override<MethodTraits<Methods>, OutlinedMethods<MethodNames, SeenMethods>>,
      Override<EndpointTraits<Actions>, OutlinedActions<ActionNames, ActionParams>>
    >
  > &
    Handlers<
      ThisOf<
        Name,
        Version,
        Mixins,
        Settings,
        Vars,
        OutlinedMethods<MethodNames, SeenMethods>,
        OutlinedActions<ActionNames, ActionParams>
      >,
      Inherited<Mixins>,
      Emits,
      ActionNames,
      ActionParams,
      EventNames,
      EventParams
    >,
) => Base & {
  // Written out, since a consumer's declarations cannot name Moleculer 0.15's ServiceSchema.
  version?: string | number;
  settings?: any;
  actions?: Record<string, any>;
  events?: Record<string, any>;
  methods?: Record<string, any>;
  "~traits"?: FullTraits<Mixins, Settings, Vars, Methods, Actions, Events>;
};
