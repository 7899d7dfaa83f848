import { warnUnreadable } from "../evaluate/unreadable";
import { alternatives, isNullish, own } from "../evaluate/value-queries";
import { placeOf } from "../load/syntax";
import type { Warn } from "../support/diagnostics";
import type { MergedSchema } from "./merge";

const orClose = 'or list the service under "closed" in gen-types.json';

/** Warns of each part of a service that cannot be read. Returns whether it may have actions that we missed. */
export function warnOfGaps(service: string, { gaps, mixins, settings }: MergedSchema, warn: Warn): boolean {
  const outcome = `any further action of ${service} is accepted unchecked`;
  for (const { value, part } of gaps) {
    if (part === "merged") {
      warnUnreadable(warn, value, {
        code: "merged-hook",
        subject: "What a merged hook adds",
        outcome,
        mend: `Build it from constants, ${orClose}`,
      });
    } else if (part === "mixin" && value.kind === "external") {
      const message = `This mixin comes from "${value.module}", whose actions could not be read, so ${outcome}. Declare those that you call by hand in ActionsMapping, or list the package under "closed" in gen-types.json.`;
      warn("unknown-mixin", message, placeOf(value.node));
    } else if (part === "events") {
      const mend = "Write their names out, or declare them by hand in EventsMapping";
      warnUnreadable(warn, value, {
        code: "unreadable-events",
        subject: `Some events of ${service}`,
        outcome: "they are left out",
        mend,
      });
    } else {
      const subject = {
        schema: `Part of ${service}`,
        mixin: `A mixin of ${service}`,
        actions: `Part of the actions of ${service}`,
      }[part];
      warnUnreadable(warn, value, {
        code: part === "mixin" ? "unknown-mixin" : "unreadable-actions",
        subject,
        outcome,
        mend: `Build it from constants and the project's own functions, ${orClose}`,
      });
    }
  }
  for (const mixin of mixins) {
    if (mixin.kind !== "function" && (mixin.kind !== "class" || mixin.statics.members.size > 0)) continue;
    const [what, mend] =
      mixin.kind === "class" ? ["class", "Write it as a plain schema"] : ["function", "Call it"];
    warn(
      "empty-mixin",
      `This ${what} is a mixin of ${service}, but a broker takes no actions from a ${what}. ${mend}.`,
      placeOf(mixin.node),
    );
  }
  for (const key of ["$noVersionPrefix", "$noServiceNamePrefix"]) {
    const value = own(settings, key);
    if (
      !value ||
      isNullish(value) ||
      alternatives(value).every(
        (each) => each.kind === "primitive" && (each === value || each.value !== true),
      )
    )
      continue;
    warnUnreadable(warn, value, {
      code: "unreadable-name",
      subject: `${key} of ${service}`,
      outcome: "it is taken to be off",
      mend: "Write it as a constant",
    });
  }
  return gaps.some(({ part }) => part !== "events");
}
