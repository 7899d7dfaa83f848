import type Moleculer from "moleculer";
import type { Context } from "../context";
import type { ActionHooks, Callback } from "./hooks";
import type { DeclaredResult, ParamsSlot, ParamsType } from "./params-type";

/** Definitions are inferred as constants, so their lists are read-only. */
export type AcceptingConstants<Type> = Type extends Function
  ? Type
  : { readonly [Key in keyof Type]: AcceptingConstants<Type[Key]> };

type PassedThrough =
  "name" | "visibility" | "cache" | "tracing" | "bulkhead" | "circuitBreaker" | "retryPolicy";

type MoleculerOptions = AcceptingConstants<Pick<Moleculer.ActionSchema, PassedThrough>>;

type Result<Layers, Declared = DeclaredResult<Layers>> = 0 extends 1 & Declared
  ? any
  : Declared | PromiseLike<Declared>;

// Spelt out, so that the params are worked out only when a handler needs them. Through `Callback` they would
// be needed to type a function inside the params themselves, which is circular.
export type ActionHandler<Layers> = {
  call(context: Context<ParamsType<Layers, "output">>): Result<Layers>;
}["call"];

/** Lets a literal have further keys (`rest`, `openapi`), which are for mixins and middlewares. */
export type WithCustomKeys<Options> = Options | (Options & { [option: string]: unknown });

/** Everything but the handler. */
export type ActionOptions<This, Layers> = MoleculerOptions & {
  params?: ParamsSlot<Layers>;
  timeout?: number;
  hooks?: ActionHooks<This, ParamsType<Layers, "output">>;
  /** Also runs when validation fails, so its params are unchecked. */
  fallback?: string | Callback<[context: Context, error: Error]>;
};

/** A mixin's action can be amended without a handler, or removed with `false`. */
export type ActionDefinition<This, Layers, IsInherited> =
  | false
  | ActionHandler<Layers>
  | WithCustomKeys<
      ActionOptions<This, Layers> &
        (true extends IsInherited ? { handler?: ActionHandler<Layers> } : { handler: ActionHandler<Layers> })
    >;
