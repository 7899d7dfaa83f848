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
  : Offer<Actions, Name>;

/**
 * The same for `call`, whose inference `NoInfer` keeps from searching the offer each time. Completion cannot
 * see into it, and reads the branch for any string.
 */
export type CalledName<Actions, Name> = Contract<Actions, Name>["isKnown"] extends true
  ? Name
  : string extends Name
    ? ActionNameOrDynamic<Actions>
    : NoInfer<Offer<Actions, Name>>;

type Offer<Actions, Name> = Suggestions<Name, ActionName<Actions>, ActionNameOrDynamic<Actions>>;

type ActionNameOrDynamic<Actions> = ActionName<Actions> | Dynamic;
