import type * as Moleculer from "moleculer";
import type { Context } from "../context";
import type { ByMoleculerVersion } from "../internal/basics";
import type { Callback } from "./hooks";
import type { CachePath } from "./key-paths";

export interface LockOptions {
  enabled?: boolean;
  /** Seconds before expiry from which a hit refreshes the entry in the background. */
  staleTime?: number;
  /** How long the lock may be held. */
  ttl?: number;
}

type KeygenArguments<Params, CallContext extends { meta: unknown }> = ByMoleculerVersion<
  [actionName: string, params: Params, meta: CallContext["meta"], keys?: string[]],
  [action: Moleculer.ActionSchema, options: { keys?: string[]; ttl?: number }, ctx: CallContext]
>;

/** The cacher runs before the validator, so `Params` is the caller's view. */
export interface CacheOptions<Params, CallContext extends { meta: unknown } = Context<Params>> {
  enabled?: boolean | Callback<[ctx: CallContext], boolean>;
  /** In seconds. */
  ttl?: number;
  /** What tells one entry from another: param paths, `#meta` paths and, on Moleculer 0.15, `@header` paths. */
  keys?: CachePath<Params>[];
  keygen?: Callback<KeygenArguments<Params, CallContext>, string>;
  lock?: LockOptions;
}
