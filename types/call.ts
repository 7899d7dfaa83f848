import type * as Moleculer from "moleculer";
import type { IsEmpty, KeepsItsName } from "./internal/basics";
import type { CalledName } from "./internal/checked-action-name";
import type { Noting } from "./internal/chosen-result";
import type { ArgumentsAfter, CallResult, Contract } from "./internal/contract";
import type { ActionsMapping } from "./mappings";

/**
 * The type of `call`: it checks the name and params against a mapping, and knows the result.
 * `Given` has no constraint, whose check would cost each call a list's forty members.
 * It has one signature, because overloads turn every mistake into "No overload matches this call".
 *
 * @example
 * const loadUser = (call: Call, id: string) => call("v1.users.get", { id });
 */
export type Call<Actions = ActionsMapping, OwnMeta = {}> = KeepsItsName &
  (IsEmpty<Actions> extends true
    ? Moleculer.ServiceBroker["call"]
    : <Name extends string, const Given = unknown, Expected = unknown>(
        actionName: CalledName<Actions, Name>,
        ...rest: ArgumentsAfter<Contract<Actions, Name>, OwnMeta, Given>
      ) => Promise<CallResult<Actions, Name, Given, Expected> | Noting<Expected>>);
