import { excerpt, placeOf } from "../load/syntax";
import type { Warn } from "../support/diagnostics";
import type { Origin, Value } from "./value";
import { alternatives, findFault } from "./value-queries";

/**
 * Warns that a value could not be read. A fault behind it (a broken import, a limit) is reported at its own
 * place, with its own mend; otherwise `subject` is reported at `origin`, with `mend`.
 */
export function warnUnreadable(
  warn: Warn,
  value: Value,
  {
    code,
    subject,
    outcome,
    mend,
    origin = value,
  }: { code: string; subject: string; outcome: string; mend: string; origin?: Origin },
): void {
  const faulty = alternatives(value).map(findFault).find(Boolean);
  if (faulty?.fault) {
    warn(
      faulty.fault.code,
      `${subject} ${faulty.fault.message}. Until then, ${outcome}.`,
      placeOf(faulty.node),
    );
  } else {
    warn(
      code,
      `${subject} cannot be read without running ${excerpt(value.node)}, so ${outcome}. ${mend}.`,
      placeOf(origin.node),
    );
  }
}
