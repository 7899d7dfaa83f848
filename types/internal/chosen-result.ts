import type { Populated } from "./population";
import type { ResultOf, Settled } from "./signature";

/** Stands for each signature that an action lacks: a compiler repeats it, or before 5.0 infers nothing there. */
type Filler = (params: unknown) => never;

/** An action's last eight signatures, in order. */
type Signatures<Action> = Filler & Action extends {
  (params: infer Params1): infer Result1;
  (params: infer Params2): infer Result2;
  (params: infer Params3): infer Result3;
  (params: infer Params4): infer Result4;
  (params: infer Params5): infer Result5;
  (params: infer Params6): infer Result6;
  (params: infer Params7): infer Result7;
  (params: never): unknown;
}
  ? [
      [Params1, Result1],
      [Params2, Result2],
      [Params3, Result3],
      [Params4, Result4],
      [Params5, Result5],
      [Params6, Result6],
      [Params7, Result7],
    ]
  : [];

/** A key in common, without which `{ limit: 1 }` would not count as fitting `{ mapping?: false }`. */
type Tagged<Params> = Params & { "~params": true };

/** Params are inferred as constants, so a list in them is read-only. */
type Writable<Type> = Type extends Function ? Type : { -readonly [Key in keyof Type]: Writable<Type[Key]> };

type Fits<Given, Params> = [Tagged<Given>] extends [Tagged<Params>]
  ? true
  : [Tagged<Writable<Given>>] extends [Tagged<Params>]
    ? true
    : false;

type FirstFit<List, Given, General> = List extends [[infer Params, infer Result], ...infer Others]
  ? unknown extends Params
    ? FirstFit<Others, Given, General>
    : Fits<Given, Params> extends true
      ? Settled<Result>
      : FirstFit<Others, Given, General>
  : General;

/** A result that the general one does not cover would make `ActionResult` a lie. */
type Within<Result, General> = [Result] extends [General] ? Result : General;

/** Whether params can narrow an action's result: it has several signatures, or fields to populate. */
export type HasChoice<Action> = Action extends (params: infer Params) => infer Result
  ? "~population" extends keyof Action
    ? true
    : ((params: Params) => Result) extends Action
      ? false
      : true
  : false;

/** Params that are left out arrive as `{}`. */
type Arriving<Given> = [Given] extends [undefined] ? {} : Given extends undefined ? {} : Given;

/**
 * The result of the first signature that the given params fit, with the fields that they populate.
 * Params of no known type get the general result.
 */
export type ChosenResult<Action, Given> = unknown extends Given
  ? ResultOf<Action>
  : Action extends unknown
    ? Within<
        Populated<FirstFit<Signatures<Action>, Arriving<Given>, ResultOf<Action>>, Action, Arriving<Given>>,
        ResultOf<Action>
      >
    : never;

/**
 * A place from which to infer `Given`, beside the type that checks it. It ends as `never`, so a misspelt key
 * is still caught, and the checking type is still cached by the action's name.
 */
export type Noting<Given> = [Given] extends [never] ? Given : never;

/** The params among a call's arguments. */
export type GivenParams<Arguments> = Arguments extends readonly []
  ? undefined
  : Arguments[0 & keyof Arguments];
