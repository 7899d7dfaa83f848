import type { Json } from "../../contracts/endpoint";
import { warnUnreadable } from "../../evaluate/unreadable";
import type { Value } from "../../evaluate/value";
import { own } from "../../evaluate/value-queries";
import type { Warn } from "../../support/diagnostics";
import { isRecord } from "../../support/records";

/** The `openapi` key of an action, an alias or a gateway's settings, without the parts that cannot be read. */
export function overridesIn(holder: Value | undefined, warn: Warn): Json[] {
  const unreadable = (value: Value) =>
    warnUnreadable(warn, value, {
      code: "unreadable-route",
      subject: "A part of this openapi key",
      outcome: "it is left out",
      mend: "Write it as plain data",
    });
  const read = (value: Value, above: Value[]): unknown => {
    if (value.kind === "primitive" && typeof value.value !== "bigint") return value.value;
    if ((value.kind !== "array" && value.kind !== "object") || above.includes(value))
      return unreadable(value);
    value.gaps.forEach(unreadable);
    const inner = (part: Value) => read(part, [...above, value]);
    return value.kind === "array"
      ? value.items.map(inner).filter((item) => item !== undefined)
      : Object.fromEntries([...value.members].map(([key, each]) => [key, inner(each.value)]));
  };
  const given = holder?.kind === "object" ? own(holder, "openapi") : undefined;
  const data = given && read(given, []);
  return isRecord(data) ? [data] : [];
}
