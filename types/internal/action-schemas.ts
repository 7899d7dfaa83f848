import type * as Moleculer from "moleculer";
import type { ContextFor } from "../context";
import type { Meta } from "../mappings";
import type { MappedHooks, MappedOptions } from "./action-options";
import type { Keys } from "./basics";
import type { CallingOptions, ForwardedOptions } from "./calling-options";
import type { ChosenResult, GivenParams, HasChoice, Noting } from "./chosen-result";
import type { Undeclared } from "./context-fields";
import type { Declared } from "./find-action";
import type { Handler } from "./handler";
import type { CallArguments, ParamsOf, ResultOf } from "./signature";
import type { Wildcard } from "./wildcard";

type AnyContext = { params: unknown; meta: unknown };

interface ActionObject<Key, CallContext extends AnyContext, Result>
  extends MappedOptions<CallContext, Result> {
  /** Another name would register an action that the mapping does not have. */
  name?: Key;
  /** May be left to a mixin. */
  handler?: Handler<CallContext, Result | Promise<Result>>;
}

type ActionSchema<Key, CallContext extends AnyContext, Result> =
  Handler<CallContext, Result | Promise<Result>> | ActionObject<Key, CallContext, Result> | false;

/** The context of an action with no contract, whose params and meta are as open as they are in Moleculer. */
type UncheckedContext<Actions, Events> = ContextFor<Actions, Events, any, Undeclared<Meta>>;

type ContextOf<Actions, Events, Action> = ContextFor<Actions, Events, ParamsOf<Action>>;

/** The actions that a mapping names for a service; none for a service that it does not have. */
type OwnActions<Actions, Name> = string extends Name
  ? {}
  : Name extends Keys<Actions>
    ? Declared<Actions[Name]>
    : {};

/** Whether a service may have actions that the mapping does not name. */
type IsOpen<Actions, Name> = string extends Name
  ? true
  : Name extends Keys<Actions>
    ? string extends keyof Actions[Name]
      ? true
      : false
    : true;

type OtherSchemas<Actions, Events> = {
  [action: string]: ActionSchema<string, UncheckedContext<Actions, Events>, any>;
};

/** A service's `actions`. Each is optional, because a mixin may supply it. */
export type ActionSchemas<Actions, Name, Events, Own = OwnActions<Actions, Name>> = {
  [Key in keyof Own]?: ActionSchema<Key, ContextOf<Actions, Events, Own[Key]>, ResultOf<Own[Key]>>;
} & (IsOpen<Actions, Name> extends true
  ? OtherSchemas<Actions, Events>
  : [keyof Own] extends [never]
    ? Record<string, never>
    : unknown);

type Stage = keyof MappedHooks<unknown, unknown>;

/** A service's `hooks`. A key that may stand for several actions (`*`, `get|list`) is not typed. */
export type HookSchemas<Actions, Name, Events, Own = OwnActions<Actions, Name>> = {
  [At in Stage]?: {
    [Key in keyof Own]?: MappedHooks<ContextOf<Actions, Events, Own[Key]>, ResultOf<Own[Key]>>[At];
  } & Record<
    IsOpen<Actions, Name> extends true ? string : Wildcard | `${string}|${string}`,
    NonNullable<MappedHooks<UncheckedContext<Actions, Events>, any>[At]>
  >;
};

/**
 * Moleculer types `this.actions` with an index signature, which ours needs too in order to be assignable.
 * This one cannot be called, and says why.
 */
type NoOtherAction = {
  [action: string]: <Result>(
    this: "This service has no such action in the mapping",
    ...args: any[]
  ) => Result;
};

type LocalArguments<Action> = CallArguments<Action, CallingOptions<{}, ResultOf<Action>> | ForwardedOptions>;

/** One member of `this.actions`. */
export type LocalAction<Action> =
  true extends HasChoice<Action>
    ? <const Given = unknown>(
        ...args: LocalArguments<Action> | Noting<Given>
      ) => Promise<ChosenResult<Action, GivenParams<Given>>>
    : (...args: LocalArguments<Action>) => Promise<ResultOf<Action>>;

/** The type of `this.actions`. */
export type LocalActions<Actions, Name, Own = OwnActions<Actions, Name>> = {
  [Key in keyof Own]: LocalAction<Own[Key]>;
} & (IsOpen<Actions, Name> extends true ? Moleculer.ServiceActions : NoOtherAction);
