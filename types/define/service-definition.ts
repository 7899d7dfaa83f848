// How one object literal is read in two passes. The compiler first skips every function that needs its
// context, and infers the *outline*: names, params, settings, mixins. From that it types each handler's
// `ctx`, and at once infers the handler's result. Only then are `Actions` and `Methods` known in full.
import type { GatewayRoute } from "../gateway-route";
import type { Inferring } from "../internal/basics";
import type { ActionsMapping } from "../mappings";
import type { Dependency } from "../options/dependencies";
import type { Override } from "./deep-merge";
import type { Checked, Handlers, Nested, WithKeys } from "./handlers";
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
  Outlined,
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

type OutlinedActions<Names extends PropertyKey, Outlines> = {
  [Name in Names]: { params: LayerOf<Outlined<Outlines, Name, "params">>; result: [any] };
};

type Own<Members, Settings, Actions, Events = {}> = {
  members: Members;
  settings: Settings;
  actions: Actions;
  events: Events;
};

/** What is known of a service before any of its functions is read. */
interface Outline<
  Name,
  Version,
  Mixins,
  Settings,
  Vars,
  MethodNames extends PropertyKey,
  SeenMethods,
  ActionNames extends PropertyKey,
  ActionOutlines,
> {
  key: MappingKey<Name, Version, Settings>;
  inherited: Inherited<Mixins>;
  settings: Settings;
  vars: Vars;
  methods: OutlinedMethods<MethodNames, SeenMethods>;
  actions: OutlinedActions<ActionNames, ActionOutlines>;
}

type AnyOutline = Record<"key" | "inherited" | "settings" | "vars" | "methods" | "actions", unknown>;

/** `this` in a service that has the given methods and actions. */
type ThisOf<Service extends AnyOutline, Methods, Actions> = ServiceThis<
  MergeTraits<Own<Methods & Service["vars"], Service["settings"], Actions>, Service["inherited"]>,
  Service["key"]
>;

/**
 * `this` while the outline is all there is. The condition stays open until a call, so the compiler carries only
 * the outline's arguments from one handler to the next, and not all that is built from them.
 */
type OutlinedThis<Service extends AnyOutline, Open> = [Open] extends [unknown]
  ? ThisOf<Service, Service["methods"], Service["actions"]>
  : never;

/**
 * Takes effect once `Actions` is inferred; until then the next `ThisType` stands. After a mistake the compiler
 * infers only the outline, so this one falls back on it, lest every use of `this` be reported too.
 */
type CompleteThis<Service extends AnyOutline, Methods, Actions> = [Actions] extends [never]
  ? unknown
  : ThisType<
      ThisOf<
        Service,
        Override<MethodTraits<Methods>, Service["methods"]>,
        Override<EndpointTraits<Actions>, Service["actions"]>
      >
    >;

type Selves<Service extends AnyOutline, Mixins, Methods, Actions> = {
  outlined: OutlinedThis<Service, Mixins>;
  complete: CompleteThis<Service, Methods, Actions>;
};

type FullTraits<Mixins, Settings, Vars, Methods, Actions, Events> = MergeTraits<
  Own<MethodTraits<Methods> & Vars, Settings, EndpointTraits<Actions>, EndpointTraits<Events>>,
  Inherited<Mixins>
>;

/** The signature of `defineService` and `defineMixin`, whose results remember their traits. A name may come from a mixin. */
export type Define<Base> = <
  // The service itself.
  const Name extends string = never,
  const Version extends string | number | undefined = undefined,
  const Mixins extends readonly object[] = [],
  Settings = {},
  Vars = {},
  const Emits extends Record<string, AnyParams> = {},
  // Methods: their names in the outline, those above the handler that is being read, and all.
  MethodNames extends PropertyKey = never,
  SeenMethods = {},
  Methods = {},
  // Actions and events: their names, their members that need no context, and all.
  ActionNames extends PropertyKey = never,
  const ActionOutlines = {},
  const Actions = {},
  EventNames extends PropertyKey = never,
  const EventOutlines = {},
  const Events = {},
  // Hooks: the actions above them, the keys of `before` and `error`, and those of `after`, which chain.
  SeenActions = {},
  HookKeys extends PropertyKey = never,
  AfterKeys extends PropertyKey = never,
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
    actions?: Constant<Actions> & Inferring<SeenActions>;
    events?: Constant<Events>;
    [custom: string]: unknown;
  } & Handlers<
    Selves<
      Outline<Name, Version, Mixins, Settings, Vars, MethodNames, SeenMethods, ActionNames, ActionOutlines>,
      Mixins,
      Methods,
      Actions
    >,
    Inherited<Mixins>,
    Emits,
    ActionNames,
    ActionOutlines,
    EventNames,
    EventOutlines,
    HookedActions<
      ActionNames,
      ActionOutlines,
      Inherited<Mixins>,
      SeenActions,
      Base extends { name: string } ? false : true
    >,
    HookKeys,
    AfterKeys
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
