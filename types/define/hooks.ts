import type { Context } from "../context";
import type { Callback, Listed, OneOrMore, Returning } from "../options/hooks";
import type { BuiltInMembers } from "./service-this";

/** The broker skips a hook that names no method, without a word. A mixin `IsOpen`: it may name a service's. */
export type MethodName<This, IsOpen> = true extends IsOpen | (string extends keyof This ? true : false)
  ? string
  : keyof {
      [Key in Exclude<keyof This, keyof BuiltInMembers> as This[Key] extends Function ? Key : never]: 1;
    };

/** `Given` is what the first hook gets. The next gets what that one returned, which is known only if `Promised`. */
type AfterHooks<This, IsOpen, Params, Given, Promised> =
  | MethodName<This, IsOpen>
  | Callback<[context: Context<Params>, result: Given], Returning<Promised>>
  | readonly [
      (
        | MethodName<This, IsOpen>
        | Listed<This, [context: Context<Params>, result: Given], Returning<Promised>>
      )?,
      ...(
        | MethodName<This, IsOpen>
        | Listed<This, [context: Context<Params>, result: Promised], Returning<Promised>>
      )[],
    ];

/** An action's own hooks. `Promised` is the result that a ZodParams declares, or `any`. */
export interface ActionHooks<This, IsOpen, Params, Promised, Given = Promised> {
  before?: OneOrMore<This, [context: Context<Params>], MethodName<This, IsOpen>>;
  after?: AfterHooks<This, IsOpen, Params, Given, Promised>;
  error?: OneOrMore<
    This,
    [context: Context<Params>, error: Error],
    MethodName<This, IsOpen>,
    Returning<Promised>
  >;
}
