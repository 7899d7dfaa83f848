import type { Context } from "../context";
import type { Unabsorbing } from "../internal/basics";
import type { Callback } from "./hooks";
import type { ShardPath } from "./key-paths";

interface CpuUsageOptions {
  sampleCount?: number;
  lowCpuUsage?: number;
}

interface LatencyOptions {
  sampleCount?: number;
  lowLatency?: number;
  collectCount?: number;
  pingInterval?: number;
}

interface ShardOptions<Params, CallContext> {
  /** A param path or a `#meta` path. A function does not reach callers on other nodes. */
  shardKey?: ShardPath<Params> | Callback<[ctx: CallContext]>;
  vnodes?: number;
  ringSize?: number | null;
  cacheSize?: number;
}

interface BuiltInStrategies<Params, CallContext> {
  RoundRobin: Record<string, never>;
  Random: Record<string, never>;
  CpuUsage: CpuUsageOptions;
  Latency: LatencyOptions;
  Shard: ShardOptions<Params, CallContext>;
}

type BuiltInName = keyof BuiltInStrategies<unknown, unknown>;

/** A built-in name, a registered one, or a class. */
export type Strategy = BuiltInName | Unabsorbing<string> | (abstract new (...args: any[]) => object);

/** A custom strategy may extend a built-in one, and with no strategy the broker's applies. */
interface AnyStrategyOptions<Params, CallContext>
  extends CpuUsageOptions,
    LatencyOptions,
    ShardOptions<Params, CallContext> {
  [option: string]: unknown;
}

/** The broker ignores the case of a name. */
type BuiltInNamed<Given, Name = BuiltInName> = Name extends string
  ? [Lowercase<Given & string>] extends [Lowercase<Name>]
    ? Name
    : never
  : never;

/** The options of the given strategy. A node is chosen before validation, so `Params` is the caller's view. */
export type StrategyOptions<Given, Params, CallContext = Context<Params>> = [Given] extends [string]
  ? [BuiltInNamed<Given>] extends [never]
    ? AnyStrategyOptions<Params, CallContext>
    : BuiltInStrategies<Params, CallContext>[BuiltInNamed<Given>]
  : AnyStrategyOptions<Params, CallContext>;
