import type * as Moleculer from "moleculer";
import type { IsEmpty, IsErased, KeepsItsName } from "./internal/basics";
import type { CallingOptions, ForwardedOptions } from "./internal/calling-options";
import type { CheckedActionName } from "./internal/checked-action-name";
import type { ChosenResult, HasChoice, Noting } from "./internal/chosen-result";
import type { FindAction } from "./internal/find-action";
import type { Received, Receiver } from "./internal/receiver";
import type { MayOmitParams, ParamsOf, ResultOf } from "./internal/signature";
import type { ActionsMapping } from "./mappings";

type ParamsField<Action> =
  MayOmitParams<Action> extends true ? { params?: ParamsOf<Action> } : { params: ParamsOf<Action> };

/** Only the names are inferred, back through this mapped type, so params keep their excess key check. */
type Definitions<Actions, Names, OwnMeta> = {
  readonly [Key in keyof Names]: {
    action: CheckedActionName<Actions, Names[Key]>;
    /** Replaces the shared options for this call. */
    options?: CallingOptions<OwnMeta, ResultOf<FindAction<Actions, Names[Key]>>> | ForwardedOptions;
  } & (IsErased<Names> extends true ? any : ParamsField<FindAction<Actions, Names[Key]>>);
};

/**
 * What `ids.map((id) => ({ action: "users.get", ... }))` is read against, before any name is inferred.
 * Without a literal here, its `action` would widen to `string`.
 */
type LiteralHint = readonly { action: "" }[] | Record<string, never>;

/** Compilers differ in what they put for a type parameter that has no inference yet. */
type IsUninferred<Names> = [Names] extends [never] ? true : [keyof Names] extends [never] ? true : false;

type ParamsIn<Calls, Key> = unknown extends Calls
  ? unknown
  : ParamsOfCall<
      Key extends keyof Calls ? Calls[Key] : Calls extends readonly (infer Each)[] ? Each : unknown
    >;

type ParamsOfCall<Call> = unknown extends Call
  ? unknown
  : Call extends unknown
    ? "params" extends keyof Call
      ? Call["params"]
      : undefined
    : never;

type ResultAt<Action, Calls, Key> =
  true extends HasChoice<Action> ? ChosenResult<Action, ParamsIn<Calls, Key>> : ResultOf<Action>;

type Results<Actions, Names, Calls> = {
  -readonly [Key in keyof Names]: ResultAt<FindAction<Actions, Names[Key]>, Calls, Key>;
};

/** For an object, the broker gives bare values and leaves out the keys that failed. */
type SettledResults<Actions, Names, Calls> = Names extends readonly unknown[]
  ? {
      -readonly [Key in keyof Names]: PromiseSettledResult<
        ResultAt<FindAction<Actions, Names[Key]>, Calls, Key>
      >;
    }
  : { -readonly [Key in keyof Names]?: ResultAt<FindAction<Actions, Names[Key]>, Calls, Key> };

type Outcome<Actions, Names, Settled, Calls> =
  IsErased<Names> extends true
    ? any
    : Settled extends true
      ? SettledResults<Actions, Names, Calls>
      : Results<Actions, Names, Calls>;

/** What suits every call, as a shared `fallbackResponse` must. */
type SharedResult<Actions, Names> =
  IsErased<Names> extends true
    ? never
    : Received<Receivers<Actions, Names extends readonly unknown[] ? Names[number] : Names[keyof Names]>>;

type Receivers<Actions, Name> = Name extends unknown ? Receiver<ResultOf<FindAction<Actions, Name>>> : never;

/** Stops the names from being inferred out of the result that a caller expects. `NoInfer` would show in hovers. */
type Opaque<Type> = [Type] extends [infer Same] ? Same : never;

/**
 * The type of `mcall`: an array of calls gives a tuple and an object gives an object, typed per action.
 *
 * @example
 * const load = (mcall: MCall, id: string) =>
 *   mcall({ user: { action: "v1.users.get", params: { id } }, health: { action: "$node.health" } });
 */
export type MCall<Actions = ActionsMapping, OwnMeta = {}> = KeepsItsName &
  (IsEmpty<Actions> extends true
    ? Moleculer.ServiceBroker["mcall"]
    : <const Names extends object, Settled extends boolean = false, const Calls = unknown>(
        calls: true extends IsUninferred<Names>
          ? LiteralHint
          : Definitions<Actions, Names, OwnMeta> | Noting<Calls>,
        opts?: (CallingOptions<OwnMeta, Opaque<SharedResult<Actions, Names>>> | ForwardedOptions) & {
          settled?: Settled;
        },
      ) => Promise<Opaque<Outcome<Actions, Names, Settled, Calls>>>);
