import type { ActionName } from "./action-name";
import type { Dynamic } from "./dynamic";
import type { Contract } from "./internal/contract";
import type { ActionsMapping } from "./mappings";

/**
 * What a caller passes to an action. For a union of names, the params that suit all of them.
 *
 * @example
 * const params: ActionParams<"v1.users.get"> = { id: "7" };
 */
export type ActionParams<Name extends ActionName<Actions> | Dynamic, Actions = ActionsMapping> = Contract<
  Actions,
  Name
>["params"];
