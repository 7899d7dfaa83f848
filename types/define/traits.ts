import type { DeepMerge, Override } from "./deep-merge";
import type { Flatten } from "./flatten";

/** What a definition hands on to the services that mix it in. */
type Traits = {
  /** Methods and `vars`. */
  members: unknown;
  settings: unknown;
  /** By key: `false`, or `{ params, result, name }`. `params` lists every layer's, by precedence. */
  actions: unknown;
  events: unknown;
  /** Whether a mixin of unknown content may add anything. */
  open: boolean;
};

type NoTraits<IsOpen> = { members: {}; settings: {}; actions: {}; events: {}; open: IsOpen };

export type Part<Type, Key, Otherwise = {}> = Key extends keyof Type
  ? Exclude<Type[Key], undefined>
  : Otherwise;

/** An action, event or method is a function, or an object with one as its `handler`. */
export type HandlerOf<Endpoint> = Endpoint extends Function ? Endpoint : Part<Endpoint, "handler", unknown>;

/** In a tuple, which is empty for an action that keeps its mixin's handler. */
export type ResultOf<Endpoint> = Endpoint extends { hooks: { after: unknown } }
  ? [any]
  : HandlerOf<Endpoint> extends (...args: any) => infer Result
    ? [Awaited<Result>]
    : [];

export type LayerOf<Params> = unknown extends Params ? (0 extends 1 & Params ? [any] : []) : [Params];

export type EndpointTraits<Endpoints> = {
  -readonly [Key in keyof Endpoints]: Endpoints[Key] extends false
    ? false
    : {
        params: LayerOf<Part<Endpoints[Key], "params", unknown>>;
        result: ResultOf<Endpoints[Key]>;
        name: Endpoints[Key] extends Function ? never : Part<Endpoints[Key], "name", never>;
      };
} & {};

export type MethodTraits<Methods> = {
  -readonly [Key in keyof Methods]: OmitThisParameter<HandlerOf<Methods[Key]>>;
} & {};

type MergeEndpoint<Winner, Loser> = [Winner, Loser] extends [
  { params: infer Params extends unknown[]; result: infer Result },
  { params: infer Inherited extends unknown[]; result: infer Other },
]
  ? {
      params: [...Params, ...Inherited];
      result: Result extends [] ? Other : Result;
      name: Part<Winner, "name", never> | Part<Loser, "name", never>;
    }
  : Winner;

type MergeEndpoints<Winner, Loser> = Override<
  { [Key in keyof Winner]: MergeEndpoint<Winner[Key], Part<Loser, Key, false>> },
  Loser
>;

export type MergeTraits<Winner, Loser> = Flatten<{
  members: Override<Part<Winner, "members">, Part<Loser, "members">>;
  settings: DeepMerge<Part<Winner, "settings">, Part<Loser, "settings">>;
  actions: MergeEndpoints<Part<Winner, "actions">, Part<Loser, "actions">>;
  events: MergeEndpoints<Part<Winner, "events">, Part<Loser, "events">>;
  open: true extends Part<Winner, "open", false> | Part<Loser, "open", false> ? true : false;
}>;

/** `any`, a class (as moleculer-db declares itself), or a schema typed only as `ServiceSchema`. */
type IsOpaque<Mixin> = 0 extends 1 & Mixin
  ? true
  : Mixin extends Function
    ? true
    : string extends keyof Part<Mixin, "methods"> | keyof Mixin
      ? true
      : false;

type TraitsOf<Mixin> = 0 extends 1 & Mixin
  ? NoTraits<true>
  : Mixin extends { "~traits"?: infer Found extends Traits }
    ? Traits extends Found
      ? PlainTraits<Mixin>
      : Found
    : PlainTraits<Mixin>;

type PlainTraits<Mixin> =
  IsOpaque<Mixin> extends true
    ? NoTraits<true>
    : MergeTraits<
        {
          members: MethodTraits<Part<Mixin, "methods">>;
          settings: Part<Mixin, "settings">;
          actions: EndpointTraits<Part<Mixin, "actions">>;
          events: EndpointTraits<Part<Mixin, "events">>;
        },
        Inherited<Part<Mixin, "mixins", []>>
      >;

/** The merged traits of a list of mixins. Earlier ones win. */
export type Inherited<Mixins> = Mixins extends readonly [infer First, ...infer Rest]
  ? MergeTraits<TraitsOf<First>, Inherited<Rest>>
  : NoTraits<Mixins extends readonly [] ? false : true>;

/** One member of one action or event, as the outline has it. */
export type Outlined<Outlines, Key, Name> = Part<Part<Outlines, Key>, Name, unknown>;

/** The `params` of one action or event: the definition's own, then its mixins'. */
export type Layers<Own, Others, Key> = [keyof Others] extends [never]
  ? LayerOf<Outlined<Own, Key, "params">>
  : [
      ...LayerOf<Outlined<Own, Key, "params">>,
      ...(Part<Others, Key> extends { params: infer Params extends unknown[] } ? Params : []),
    ];
