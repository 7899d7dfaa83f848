import type { CallingOptions, ForwardedOptions } from "./calling-options";
import type { FindAction } from "./find-action";
import type { MayOmitParams, ParamsOf, ResultOf, Settled } from "./signature";

/** What a call needs to know. An interface, whose members are worked out only when they are read. */
interface AnyContract<Action> {
  isKnown: [Action] extends [Function] ? true : false;
  mayOmitParams: MayOmitParams<Action>;
  params: ParamsOf<Action>;
  result: ResultOf<Action>;
}

interface UsualContract<Params, Result> {
  isKnown: true;
  mayOmitParams: false;
  params: Params;
  result: Result;
}

/** One action that needs params is the usual case, and takes a single inference. */
type ContractOfOne<Action> = Action extends (params: infer Params) => infer Result
  ? undefined extends Params
    ? AnyContract<Action>
    : {} extends Params
      ? AnyContract<Action>
      : UsualContract<Params, Settled<Result>>
  : AnyContract<Action>;

type IsOneName<Name, All = Name> = Name extends unknown
  ? `${All & string}` extends Name
    ? true
    : false
  : never;

/**
 * The contract of a name, or of a union of names. Signatures read its members by index, which also
 * keeps inference from walking through the types behind them at each call.
 */
export type Contract<Actions, Name> =
  IsOneName<Name> extends true
    ? ContractOfOne<FindAction<Actions, Name>>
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
