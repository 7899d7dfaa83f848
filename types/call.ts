import type Moleculer from "moleculer";
import type { IsEmpty, KeepsItsName } from "./internal/basics";
import type { CallingOptions } from "./internal/calling-options";
import type { CheckedActionName } from "./internal/checked-action-name";
import type { FindAction } from "./internal/find-action";
import type { CallArguments, ResultOf } from "./internal/signature";
import type { ActionsMapping } from "./mappings";

/**
 * The type of `call`: it checks the name and params against a mapping, and knows the result.
 * It has one signature, because overloads turn every mistake into "No overload matches this call".
 *
 * @example
 * const loadUser = (call: Call, id: string) => call("v1.users.get", { id });
 */
export type Call<Actions = ActionsMapping, OwnMeta = {}> = KeepsItsName &
  (IsEmpty<Actions> extends true
    ? Moleculer.ServiceBroker["call"]
    : <Name extends string>(
        actionName: CheckedActionName<Actions, Name>,
        ...rest: CallArguments<FindAction<Actions, Name>, CallingOptions<OwnMeta>>
      ) => Promise<ResultOf<FindAction<Actions, Name>>>);
