import type * as Moleculer from "moleculer";
import type { Context } from "../context";
import type { Without } from "../internal/basics";
import type { Misplaced, Mistake, Slips } from "../internal/mistake";
import type { ActionOptions } from "../mappings";
import type { Strategy, StrategyOptions } from "../options/balancing";
import type { CacheOptions, LockOptions } from "../options/cache";
import type { Callback, Returning } from "../options/hooks";
import type { CachePath } from "../options/key-paths";
import type { ActionHooks, MethodName } from "./hooks";
import type { DeclaredResult, ParamsSlot, ParamsType } from "./params-type";

/** Definitions are inferred as constants, so their lists are read-only. */
export type AcceptingConstants<Type> = Type extends Function
  ? Type
  : { readonly [Key in keyof Type]: AcceptingConstants<Type[Key]> };

type PassedThrough = "name" | "visibility" | "tracing" | "bulkhead" | "circuitBreaker" | "retryPolicy";

/** What we type ourselves, or leave to mixins. Any other member of Moleculer's type is a plug-in's. */
type Native =
  | PassedThrough
  | "params"
  | "handler"
  | "timeout"
  | "cache"
  | "strategy"
  | "strategyOptions"
  | "hooks"
  | "fallback"
  | "service"
  | "remoteHandler"
  | "rest";

type PluginKeys = keyof {
  [Key in keyof Moleculer.ActionSchema as string extends Key ? never : Exclude<Key, Native | number>]: 1;
};

type MoleculerOptions = AcceptingConstants<
  Pick<Moleculer.ActionSchema, Exclude<PassedThrough | PluginKeys, keyof ActionOptions>>
>;

// Spelt out, so that the params are worked out only when a handler needs them. Through `Callback` they would
// be needed to type a function inside the params themselves, which is circular.
export type ActionHandler<Layers> = {
  call(context: Context<ParamsType<Layers, "output">>): Returning<DeclaredResult<Layers>>;
}["call"];

/** Lets a literal have further keys (`rest`, `openapi`), which are for mixins and middlewares. */
export type WithCustomKeys<Options> = Options | (Options & { [option: string]: unknown });

/** Adds what the broker accepts and Moleculer's schema type does not. */
interface DefinedCache<Params> extends Without<CacheOptions<Params>, "keys" | "lock"> {
  keys?: readonly CachePath<Params>[];
  lock?: boolean | LockOptions;
}

/** `handle` is a word, and may be a project's own option. */
type MisspeltHandler = { [Key in Exclude<Slips<"handler">, "handle">]?: Mistake<"Did you mean handler?"> };

/** Everything but the handler. An interface, so that an option costs nothing until an action uses it. */
export interface DefinedOptions<This, IsOpen, Layers, Chosen, Handled = any>
  extends MoleculerOptions,
    Partial<ActionOptions>,
    MisspeltHandler {
  params?: ParamsSlot<Layers>;
  param?: Layers extends []
    ? Misplaced<"A schema under param is never checked. Did you mean params?">
    : unknown;
  timeout?: number;
  cache?: boolean | DefinedCache<ParamsType<Layers, "input">>;
  strategy?: Strategy;
  strategyOptions?: StrategyOptions<Chosen, ParamsType<Layers, "input">>;
  hooks?: ActionHooks<
    This,
    IsOpen,
    ParamsType<Layers, "output">,
    DeclaredResult<Layers>,
    0 extends 1 & DeclaredResult<Layers> ? Handled : DeclaredResult<Layers>
  >;
  /** Also runs when validation fails, so its params are unchecked. */
  fallback?:
    | MethodName<This, IsOpen>
    | Callback<[context: Context, error: Error], Returning<DeclaredResult<Layers>>>;
}

/**
 * An interface, because the compiler would join each member of an intersection for every action. Only an index
 * of `any` also admits a value that is typed by an interface.
 */
interface DefinedAction<This, IsOpen, Layers, Chosen> extends DefinedOptions<This, IsOpen, Layers, Chosen> {
  handler: ActionHandler<Layers>;
  [option: string]: any;
}

/** A mixin's action can be amended without a handler, or removed with `false`. */
export type ActionDefinition<This, IsOpen, Layers, IsInherited, Chosen> =
  | false
  | ActionHandler<Layers>
  | (true extends IsInherited
      ? WithCustomKeys<DefinedOptions<This, IsOpen, Layers, Chosen> & { handler?: ActionHandler<Layers> }>
      : DefinedAction<This, IsOpen, Layers, Chosen>);
