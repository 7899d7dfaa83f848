import type { ObjectValue, Value } from "../evaluate/value";
import { unknown } from "../evaluate/value-builders";

const definitionKeys = ["actions", "events", "mixins", "methods", "handler"];

/**
 * Reads `wrap({ ... })`, where `wrap` comes from a package, as the definition inside it. The call stays as a
 * gap, because the wrapper may have added anything.
 */
export function throughWrapper(value: Value): Value {
  if (value.kind !== "external" || value.module === "globalThis") return value;
  const inner = value.args
    ?.map(throughWrapper)
    .find(
      (arg): arg is ObjectValue =>
        arg.kind === "object" && definitionKeys.some((key) => arg.members.has(key)),
    );
  return inner ? { ...inner, gaps: [...inner.gaps, unknown(value)] } : value;
}
