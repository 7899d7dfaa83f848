/** Declared as a method, so that a narrower annotation on the context is accepted. */
export type Callback<Args extends unknown[], Result = unknown> = { call(...args: Args): Result }["call"];

/** The compiler does not carry `ThisType` into a list, so there `this` is spelt out. */
export type Listed<This, Args extends unknown[], Result = unknown> = {
  call(this: This, ...args: Args): Result;
}["call"];

/** One function or several. */
export type OneOrMore<This, Args extends unknown[], Named = never, Result = unknown> =
  Named | Callback<Args, Result> | readonly (Named | Listed<This, Args, Result>)[];

/**
 * What a function may return in place of an action's result. In a generic factory the condition stays open, and
 * nothing is assignable to an open condition; a member of one is judged by its constraint, which is `any`.
 */
export type Returning<Result> = (0 extends 1 & Result ? [any] : [Result | PromiseLike<Result>])[0];
