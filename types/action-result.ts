import type { ActionName } from "./action-name";
import type { Dynamic } from "./dynamic";
import type { Contract } from "./internal/contract";
import type { ActionsMapping } from "./mappings";

/**
 * What a call of an action resolves to.
 *
 * @example
 * type User = ActionResult<"v1.users.get">;
 */
export type ActionResult<Name extends ActionName<Actions> | Dynamic, Actions = ActionsMapping> = Contract<
  Actions,
  Name
>["result"];
