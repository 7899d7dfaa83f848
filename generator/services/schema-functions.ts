import type { Value } from "../evaluate/value";
import { asObject } from "../evaluate/value-builders";
import { alternatives, valuesIn } from "../evaluate/value-queries";
import type { Inference } from "../infer/inference";
import { getsContext } from "./events";

/** The parts of a schema whose functions may be overridden, and which the model has therefore sorted out. */
const modelled = ["actions", "events", "methods", "mixins"];

/**
 * Contracts depend only on handlers and methods, but calls are made from anywhere in a schema: lifecycle
 * and `before` hooks, routes, a job queue's processors. This tells the call sites whose those functions are.
 */
export function adoptFunctions(inference: Inference): void {
  const { owners } = inference.sites;
  for (const service of inference.services) {
    const adopt = (root: Value, takesContext: boolean) => {
      for (const value of alternatives(root)) {
        if (value.kind !== "function") continue;
        const known = owners.get(value.node) ?? [];
        const isKnown = known.some(
          (owner) => owner.service === service && (owner.takesContext || !takesContext),
        );
        if (!isKnown) owners.set(value.node, [...known, { service, value, takesContext }]);
      }
    };
    for (const hook of service.actions.flatMap(({ before }) => before)) adopt(hook, true);
    for (const listener of service.listeners) adopt(listener.handler.value, getsContext(inference, listener));
    const parts = new Set(
      service.schemas.flatMap((schema) =>
        [...asObject(schema).members].flatMap(([key, { value }]) => (modelled.includes(key) ? [] : value)),
      ),
    );
    for (const part of parts) {
      adopt(part, false);
      // In an instance, such as a database adapter, `this` is that instance.
      const isPlain = part.kind === "object" ? !part.instanceOf : part.kind !== "external";
      if (isPlain) for (const inner of valuesIn(part)) parts.add(inner);
    }
  }
}
