import { keyNodeOf } from "../references/options";
import type { ActionDefinition, ListenerDefinition } from "../services/definitions";
import { nearest } from "../support/suggest";
import type { Finding } from "./findings";

/** Finds a key that looks like a misspelt `params`, on an action or a listener that has none. Nothing checks its rules. */
export function checkParamsKey({ name, options, params }: ActionDefinition | ListenerDefinition): Finding[] {
  return [...(params.length === 0 ? options.members : [])].flatMap(([key, { value, node }]) => {
    if (
      key === "params" ||
      !nearest(key, ["params"]) ||
      (value.kind !== "object" && value.kind !== "external")
    )
      return [];
    const message = `Moleculer does not know the key "${key}", so the params of ${name} are not validated. Did you mean "params"?`;
    return { isError: false, code: "misspelt-key", message, node: keyNodeOf(node) };
  });
}
