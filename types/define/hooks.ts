import type { Context } from "../context";

/** Declared as a method, so that a narrower annotation on the context is accepted. */
export type Callback<Args extends unknown[], Result = unknown> = { call(...args: Args): Result }["call"];

/** One function or several. The compiler does not carry `ThisType` into a list, so there `this` is spelt out. */
export type OneOrMore<This, Args extends unknown[], Named = never> =
  Named | Callback<Args> | readonly (Named | { call(this: This, ...args: Args): unknown }["call"])[];

/** An action's own hooks. A string names a method. */
export type ActionHooks<This, Params> = {
  before?: OneOrMore<This, [context: Context<Params>], string>;
  after?: OneOrMore<This, [context: Context<Params>, result: any], string>;
  error?: OneOrMore<This, [context: Context<Params>, error: Error], string>;
};

/** A service's hooks, by action name or pattern. */
export type ServiceHooks<This> = {
  [Stage in keyof ActionHooks<This, any>]?: { [pattern: string]: ActionHooks<This, any>[Stage] };
};
