import type * as Moleculer from "moleculer";
import type { Context } from "../context";
import type { ActionOptions } from "../mappings";
import type { Strategy, StrategyOptions } from "../options/balancing";
import type { CacheOptions } from "../options/cache";
import type { Callback, Returning } from "../options/hooks";
import type { Without } from "./basics";

/** A string names a method. A list is mutable, as Moleculer's type demands. */
type Hooks<Args extends unknown[], Result> =
  string | Callback<Args, Result> | (string | Callback<Args, Result>)[];

/** The hooks of an action whose result the mapping gives. */
export interface MappedHooks<CallContext, Result> {
  before?: Hooks<[ctx: CallContext], any>;
  after?: Hooks<[ctx: CallContext, result: Result], Returning<Result>>;
  /** Moleculer's schema has these return nothing, so their result cannot be asked for. */
  error?: Hooks<[ctx: CallContext, error: Error], any>;
}

export interface Balancing<CallContext extends { params: unknown }> {
  strategy?: Strategy & (Moleculer.ActionSchema extends { strategy?: infer Own } ? Own : unknown);
  strategyOptions?: StrategyOptions<unknown, CallContext["params"], CallContext>;
}

type Keygen = NonNullable<Exclude<Moleculer.ActionSchema["cache"], boolean | undefined>["keygen"]>;

interface MappedCache<CallContext extends { params: unknown; meta: unknown }>
  extends Without<CacheOptions<CallContext["params"], CallContext>, "keygen"> {
  /** Moleculer's schema demands one that takes any params, so this one only admits a narrower annotation. */
  keygen?: Callback<Parameters<Keygen>, string>;
}

type Retyped = "name" | "handler" | "cache" | "hooks" | "fallback" | "strategy" | "strategyOptions";

interface Unchanged
  extends Without<Moleculer.ActionSchema, Retyped | keyof ActionOptions>,
    Partial<ActionOptions> {}

/** What an action of `ServiceSchemaFor` may hold beside its name and handler. */
export interface MappedOptions<CallContext extends { params: unknown; meta: unknown }, Result>
  extends Unchanged,
    Balancing<CallContext> {
  cache?: boolean | MappedCache<CallContext>;
  hooks?: MappedHooks<CallContext, Result>;
  fallback?: string | Callback<[ctx: Context, error: Error], Promise<Result>>;
}
