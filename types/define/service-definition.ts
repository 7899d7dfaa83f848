// How one object literal is read in two passes. The compiler first skips every function that needs its
// context, and infers the *outline*: names, params, settings, mixins. From that it types each handler's
// `ctx`, and at once infers the handler's result. Only then are `Actions` and `Methods` known in full.
import type { GatewayRoute } from "../gateway-route";
import type { Inferring } from "../internal/basics";
import type { ActionsMapping } from "../mappings";
import type { Dependency } from "../options/dependencies";
import type { Override } from "./deep-merge";
import type { Checked, Handlers, Nested, WithEach, WithKeys } from "./handlers";
import type { AnyParams } from "./params-type";
import type { HookedActions } from "./service-hooks";
import type { MappingKey, ServiceThis } from "./service-this";
import type {
  EndpointTraits,
  HandlerOf,
  Inherited,
  LayerOf,
  MergeTraits,
  MethodTraits,
  Part,
} from "./traits";

/**
 * Infers a `const` parameter and then steps aside. Left in the type that is checked, it would make each key
 * of a literal known, and a misspelt one inside `cache` would pass.
 */
type Constant<Parameter> = [Parameter] extends [never] ? Parameter : {};

/** moleculer-web is known by a member of its export. */
type GatewaySettings<Mixins extends readonly unknown[]> = [
  Extract<Mixins[number], { RateLimitStores: object }>,
] extends [never]
  ? unknown
  : { routes?: readonly GatewayRoute[] };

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

/** `this` in a service that has the given methods and actions. */
type ThisOf<Service extends Surroundings, Methods, Actions> = ServiceThis<
  MergeTraits<Own<Methods & Service["vars"], Service["settings"], Actions>, Service["inherited"]>,
  Service["key"]
>;

type Surroundings = { key: unknown; inherited: unknown; settings: unknown; vars: unknown };

/** `this` while the outline is all there is, and once `Methods` and `Actions` are inferred. */
type Selves<Service extends Surroundings, MethodOutline, ActionOutline, Methods, Actions> = {
  outlined: ThisOf<Service, MethodOutline, ActionOutline>;
  complete: ThisOnceInferred<
    Actions,
    ThisOf<
      Service,
      Override<MethodTraits<Methods>, MethodOutline>,
      Override<EndpointTraits<Actions>, ActionOutline>
    >
  >;
};

type FullTraits<Mixins, Settings, Vars, Methods, Actions, Events> = MergeTraits<
  Own<MethodTraits<Methods> & Vars, Settings, EndpointTraits<Actions>, EndpointTraits<Events>>,
  Inherited<Mixins>
>;

/**
 * Takes effect once `Complete` is inferred; until then the next `ThisType` stands. After a mistake the compiler
 * infers only the outline, so this one falls back on it, lest every use of `this` be reported too.
 */
type ThisOnceInferred<Complete, This> = [Complete] extends [never] ? unknown : ThisType<This>;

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
  SeenActions = {},
  const Renamed = {},
  const ActionStrategies = {},
  const EventStrategies = {},
  BeforeKeys extends PropertyKey = never,
  AfterKeys extends PropertyKey = never,
  ErrorKeys extends PropertyKey = never,
>(
  definition: {
    name?: Name;
    version?: Version;
    mixins?: Mixins;
    settings?: Inferring<Settings> & BuiltInSettings & Checked<GatewaySettings<Mixins>>;
    metadata?: object;
    dependencies?: Dependency<ActionsMapping, true> | readonly Dependency<ActionsMapping, true>[];
    /** Type only: the members that the service sets on `this`, written `{} as { cache: Map<string, User> }`. */
    vars?: Vars;
    /** The events that the service owns, each with the schema of its payload. */
    emits?: Emits;
    methods?: Methods & Nested & WithKeys<MethodNames> & { [Key in keyof SeenMethods]: SeenMethods[Key] };
    actions?: Constant<Actions> & Inferring<SeenActions> & WithEach<"name", Renamed>;
    events?: Constant<Events>;
    [custom: string]: unknown;
  } & Handlers<
    Selves<
      {
        key: MappingKey<Name, Version, Settings>;
        inherited: Inherited<Mixins>;
        settings: Settings;
        vars: Vars;
      },
      OutlinedMethods<MethodNames, SeenMethods>,
      OutlinedActions<ActionNames, ActionParams>,
      Methods,
      Actions
    >,
    Inherited<Mixins>,
    Emits,
    ActionNames,
    ActionParams,
    EventNames,
    EventParams,
    ActionStrategies,
    EventStrategies,
    HookedActions<
      ActionNames,
      Renamed,
      ActionParams,
      Inherited<Mixins>,
      SeenActions,
      Base extends { name: string } ? false : true
    >,
    BeforeKeys,
    AfterKeys,
    ErrorKeys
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
