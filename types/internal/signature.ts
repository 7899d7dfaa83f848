import type { Received, Receiver } from "./receiver";

/** What an action that declares no parameter takes, so that calling options can follow. */
type NoParams = Record<string, never>;

type ParamsReceiver<Action> = Action extends (...args: infer Arguments) => unknown
  ? Arguments extends []
    ? Receiver<NoParams>
    : Receiver<Arguments extends [unknown, ...unknown[]] ? Arguments[0] : Required<Arguments>[0]>
  : Receiver<any>;

/** The params that satisfy every one of the signatures, so that a union of names smuggles nothing. */
export type ParamsOf<Action> = Received<ParamsReceiver<Action>>;

/** `Awaited`, which is slow, only for what has a `then`. */
export type Settled<Result> = Result extends Thenable ? Awaited<Result> : Result;

type Thenable = { then: unknown };

/** The awaited result. `any` for a missing action, whose name is already an error. */
export type ResultOf<Action> = Action extends (...args: never) => infer Result ? Settled<Result> : any;

/** The broker turns omitted params into `{}`. */
export type MayOmitParams<Action> = [Action] extends [() => unknown]
  ? true
  : {} extends ParamsOf<Action>
    ? true
    : false;

/** The arguments that follow an action's name. */
export type CallArguments<Action, Options> = [MayOmitParams<Action>] extends [true]
  ? [params?: ParamsOf<Action>, opts?: Options]
  : [params: ParamsOf<Action>, opts?: Options];
