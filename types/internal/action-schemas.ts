import type Moleculer from "moleculer";
import type { ContextFor } from "../context";
import type { ActionOptions } from "./action-options";
import type { Keys } from "./basics";
import type { CallingOptions } from "./calling-options";
import type { Declared } from "./find-action";
import type { Handler } from "./handler";
import type { CallArguments, ParamsOf, ResultOf } from "./signature";

interface ActionObject<Key, ActionHandler> extends ActionOptions {
  /** Another name would register an action that the mapping does not have. */
  name?: Key;
  /** May be left to a mixin. */
  handler?: ActionHandler;
}

type ActionSchema<Key, ActionHandler> = ActionHandler | ActionObject<Key, ActionHandler> | false;

type HandlerOf<Actions, Events, Action> = Handler<
  ContextFor<Actions, Events, ParamsOf<Action>>,
  ResultOf<Action> | Promise<ResultOf<Action>>
>;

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
  [action: string]: ActionSchema<string, Handler<ContextFor<Actions, Events, any>, unknown>>;
};

/** A service's `actions`. Each is optional, because a mixin may supply it. */
export type ActionSchemas<Actions, Name, Events, Own = OwnActions<Actions, Name>> = {
  [Key in keyof Own]?: ActionSchema<Key, HandlerOf<Actions, Events, Own[Key]>>;
} & (IsOpen<Actions, Name> extends true
  ? OtherSchemas<Actions, Events>
  : [keyof Own] extends [never]
    ? Record<string, never>
    : unknown);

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

/** The type of `this.actions`. */
export type LocalActions<Actions, Name, Own = OwnActions<Actions, Name>> = {
  [Key in keyof Own]: (...args: CallArguments<Own[Key], CallingOptions>) => Promise<ResultOf<Own[Key]>>;
} & (IsOpen<Actions, Name> extends true ? Moleculer.ServiceActions : NoOtherAction);
