import type { Keys } from "./basics";
import type { CallingOptions, ForwardedOptions } from "./calling-options";
import type { ChosenResult, GivenParams, HasChoice, Noting } from "./chosen-result";
import type { FindAction, Prefixed, WalkOn } from "./find-action";
import type { MayOmitParams, ParamsOf, ResultOf, Settled } from "./signature";

type ResultKind<Action, Result> =
  true extends HasChoice<Action>
    ? "chosen"
    : unknown extends Result
      ? 0 extends 1 & Result
        ? "fixed"
        : "untyped"
      : "fixed";

/** What a call needs to know. An interface, whose members are worked out only when they are read. */
interface AnyContract<Action> {
  isKnown: [Action] extends [Function] ? true : false;
  mayOmitParams: MayOmitParams<Action>;
  params: ParamsOf<Action>;
  result: ResultOf<Action>;
  resultKind: ResultKind<Action, ResultOf<Action>>;
}

/** One signature that needs params and has a known result. */
interface UsualContract<Params, Result> {
  isKnown: true;
  mayOmitParams: false;
  params: Params;
  result: Result;
  resultKind: "fixed";
}

/**
 * The usual case takes one inference and one comparison. The inner condition comes to `unknown`, so it only infers.
 * The next asks whether the signature that it found is the action's only one. Params that may be `undefined` fall
 * back to `object`, which `{}` fits.
 */
type ContractOfSignature<Action> = Action extends (
  infer Result extends unknown
    ? unknown
    : (params: infer Params extends object) => infer Result
)
  ? ((params: Params) => Result) extends Action
    ? {} extends Params
      ? AnyContract<Action>
      : unknown extends Settled<Result>
        ? AnyContract<Action>
        : "~population" extends keyof Action
          ? AnyContract<Action>
          : UsualContract<Params, Settled<Result>>
    : AnyContract<Action>
  : AnyContract<Action>;

/** Without `strictNullChecks`, their type does not tell whether params may be left out. */
type ContractOfOne<Action> = undefined extends object ? AnyContract<Action> : ContractOfSignature<Action>;

/** Most names split at their first dot, and need no search. */
type ContractAt<Actions, Head extends string, Tail extends string, Own> =
  Tail extends Keys<Own> ? ContractOfOne<Own[Tail]> : ContractOfOne<WalkOn<Actions, Head, Tail>>;

/**
 * The contract of a name, or of a union of names. Signatures read its members by index, which also
 * keeps inference from walking through the types behind them at each call. `All` tells one name from a union,
 * and from the `any` to which the compiler erases it.
 */
export type Contract<Actions, Name, All = Name> = Name extends `${infer Head}.${infer Tail}`
  ? unknown extends All
    ? AnyContract<FindAction<Actions, All>>
    : All & string extends Name
      ? ContractAt<Actions, Head, Tail, Prefixed<Actions, Head>>
      : AnyContract<FindAction<Actions, All>>
  : AnyContract<FindAction<Actions, All>>;

type AnyKnown = Record<keyof AnyContract<unknown>, unknown>;

/**
 * The arguments that follow an action's name. The last branch is never taken, but `Given` is inferred from it.
 * In a union it would be compared with the arguments at each call.
 */
export type ArgumentsAfter<Known extends AnyKnown, OwnMeta, Given> = Known["mayOmitParams"] extends false
  ? [params: Known["params"], opts?: CallingOptions<OwnMeta, Known["result"]> | ForwardedOptions | undefined]
  : Known["mayOmitParams"] extends unknown
    ? [
        params?: Known["params"],
        opts?: CallingOptions<OwnMeta, Known["result"]> | ForwardedOptions | undefined,
      ]
    : Noting<Given>;

interface Giving<Result> {
  result: Result;
}

/** Where no result is known, it is what the caller's annotation expects, as with Moleculer's own `call`. */
type Narrowed<Actions, Name, Given, Expected> = Contract<Actions, Name>["resultKind"] extends "untyped"
  ? Expected
  : ChosenResult<FindAction<Actions, Name>, GivenParams<Given>>;

/**
 * What one call resolves to. In a generic wrapper the conditions stay open, and nothing is assignable to an
 * open condition. A member of one is judged by its constraint, which the `infer` makes the action's result.
 * The contract is a parameter, so that the remembered one is used: a conditional type that ends a branch is not.
 */
export type CallResult<
  Actions,
  Name,
  Given,
  Expected,
  Known extends AnyKnown = Contract<Actions, Name>,
> = (Known["resultKind"] extends "fixed"
  ? Known
  : [Narrowed<Actions, Name, Given, Expected>] extends [infer Result extends Known["result"]]
    ? Giving<Result>
    : Known)["result"];
