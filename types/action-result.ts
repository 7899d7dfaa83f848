import type { ActionName } from "./action-name";
import type { Dynamic } from "./dynamic";
import type { FindAction } from "./internal/find-action";
import type { ResultOf } from "./internal/signature";
import type { ActionsMapping } from "./mappings";

/**
 * What a call of an action resolves to.
 *
 * @example
 * type User = ActionResult<"v1.users.get">;
 */
export type ActionResult<Name extends ActionName<Actions> | Dynamic, Actions = ActionsMapping> = ResultOf<
  FindAction<Actions, Name>
>;
