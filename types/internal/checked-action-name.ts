import type { ActionName } from "../action-name";
import type { Dynamic } from "../dynamic";
import type { Contract } from "./contract";
import type { Suggestions } from "./suggestions";

/**
 * The name itself when it is known, else the names to choose from, for the error and for completion. As a
 * constraint (`Name extends ActionName`), the whole union would be scanned several times at each call.
 */
export type CheckedActionName<Actions, Name> = Contract<Actions, Name>["isKnown"] extends true
  ? Name
  : Uninferred<Name, Suggestions<Name, ActionName<Actions>, ForAnyString<Actions, Name>>>;

/** Keeps inference from searching a type for the name at each call. `NoInfer` needs TypeScript 5.4. */
type Uninferred<Name, Type> = [Type][[Name] extends [never] ? 0 : 0];

/** Listed only for a name that is any string. */
type ForAnyString<Actions, Name> = string extends Name ? ActionNameOrDynamic<Actions> : never;

type ActionNameOrDynamic<Actions> = ActionName<Actions> | Dynamic;
