import type { ActionName } from "../action-name";
import type { Dynamic } from "../dynamic";
import type { Contract } from "./contract";
import type { Suggestions } from "./suggestions";

/**
 * The name itself when it is known, else the names to choose from, for the error and for completion. As a
 * constraint (`Name extends ActionName`), the whole union would be scanned several times at each call.
 * `NoInfer` keeps inference from searching those names at each call.
 */
export type CheckedActionName<Actions, Name> = Contract<Actions, Name>["isKnown"] extends true
  ? Name
  : NoInfer<Suggestions<Name, ActionName<Actions>, ForAnyString<Actions, Name>>>;

/** Listed only for a name that is any string. */
type ForAnyString<Actions, Name> = string extends Name ? ActionNameOrDynamic<Actions> : never;

type ActionNameOrDynamic<Actions> = ActionName<Actions> | Dynamic;
