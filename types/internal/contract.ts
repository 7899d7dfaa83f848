import type { CallingOptions, ForwardedOptions } from "./calling-options";
import type { ChosenResult, GivenParams, HasChoice, Noting } from "./chosen-result";
import type { FindAction, FindEach } from "./find-action";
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

interface UsualContract<Action, Params, Result> {
  isKnown: true;
  mayOmitParams: false;
  params: Params;
  result: Result;
  /** `ResultKind`, with no second inference. */
  resultKind: ((params: Params) => Result) extends Action
    ? "~population" extends keyof Action
      ? "chosen"
      : unknown extends Result
        ? ResultKind<Action, Result>
        : "fixed"
    : "chosen";
}

/** One action that needs params is the usual case, and takes a single inference. */
type ContractOfOne<Action> = Action extends (params: infer Params) => infer Result
  ? undefined extends Params
    ? AnyContract<Action>
    : {} extends Params
      ? AnyContract<Action>
      : UsualContract<Action, Params, Settled<Result>>
  : AnyContract<Action>;

/** `All` tells one name from a member of a union. */
type IsOneName<Name, All = Name> = Name extends unknown
  ? `${All & string}` extends Name
    ? true
    : false
  : never;

/**
 * The contract of a name, or of a union of names. Signatures read its members by index, which also
 * keeps inference from walking through the types behind them at each call.
 */
export type Contract<Actions, Name> = unknown extends Name
  ? AnyContract<FindAction<Actions, Name>>
  : IsOneName<Name> extends true
    ? ContractOfOne<FindEach<Actions, Name>>
    : AnyContract<FindAction<Actions, Name>>;

/** The arguments that follow an action's name. */
export type ArgumentsAfter<Actions, Name, OwnMeta> = Contract<Actions, Name>["mayOmitParams"] extends true
  ? [
      params?: Contract<Actions, Name>["params"],
      opts?: CallingOptions<OwnMeta, Contract<Actions, Name>["result"]> | ForwardedOptions | undefined,
    ]
  : [
      params: Contract<Actions, Name>["params"],
      opts?: CallingOptions<OwnMeta, Contract<Actions, Name>["result"]> | ForwardedOptions | undefined,
    ];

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
 * The union keeps the remembered contract in use: a conditional type that ends a branch is worked out anew.
 */
export type CallResult<Actions, Name, Given, Expected> = (Contract<
  Actions,
  Name
>["resultKind"] extends "fixed"
  ? Contract<Actions, Name> | Noting<Name>
  : [Narrowed<Actions, Name, Given, Expected>] extends [
        infer Result extends Contract<Actions, Name>["result"],
      ]
    ? Giving<Result>
    : Contract<Actions, Name>)["result"];
