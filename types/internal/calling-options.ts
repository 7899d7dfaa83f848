import type * as Moleculer from "moleculer";
import type { Headers, Meta } from "../mappings";
import type { IsEmpty, Without } from "./basics";
import type { BuiltInMeta, GatewayMeta } from "./context-fields";

/** The meta that a caller may add: anything, until the open `Meta` has a member. */
export type PassedMeta<OwnMeta> = BuiltInMeta &
  (IsEmpty<Meta> extends true ? Record<string, any> : GatewayMeta & Partial<Meta> & Partial<OwnMeta>);

export type PassedHeaders = IsEmpty<Headers> extends true ? Record<string, any> : Partial<Headers>;

/** `unknown` is spelt out, or it would swallow the function and leave its parameters untyped. */
type Fallback<Result> =
  | (unknown extends Result ? {} | null : Result)
  | {
      call(ctx: Moleculer.Context, error: Moleculer.Errors.MoleculerError): Result | Promise<Result>;
    }["call"];

interface Unchanged
  extends Without<Moleculer.CallingOptions, "meta" | "headers" | "fallbackResponse">,
    Partial<Record<Extract<keyof Moleculer.CallingOptions, "headers">, PassedHeaders>> {}

/** Moleculer's calling options, with `meta`, `headers` and `fallbackResponse` checked. */
export interface CallingOptions<OwnMeta = {}, Result = unknown> extends Unchanged {
  meta?: PassedMeta<OwnMeta>;
  /** Stands in for the result when the call fails. The broker ignores a falsy value: return that from a function. */
  fallbackResponse?: Fallback<Result>;
}

/**
 * Admits options that are declared with Moleculer's type, whose `fallbackResponse` fits no result. A type with
 * only optional members takes just the values that declare one of them, and hardly any other declares this one.
 */
export type ForwardedOptions = Pick<Moleculer.CallingOptions, "parentSpan">;
