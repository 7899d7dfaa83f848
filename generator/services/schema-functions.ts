import type { Value } from "../evaluate/value";
import { asObject } from "../evaluate/value-builders";
import { alternatives, valuesIn } from "../evaluate/value-queries";
import type { Project } from "../load/project";
import type { ServiceDefinition } from "./definitions";
import { getsContext } from "./events";
import type { Owners } from "./owners";

/** The parts of a schema whose functions may be overridden, and which the model has therefore sorted out. */
const modelled = ["actions", "events", "channels", "methods", "mixins"];

/**
 * Contracts depend only on handlers and methods, but calls are made from anywhere in a schema: lifecycle
 * and `before` hooks, routes, a job queue's processors. This tells `owners` whose those functions are.
 */
export function adoptFunctions(owners: Owners, services: ServiceDefinition[], project: Project): void {
  for (const service of services) {
    const adopt = (root: Value, takesContext: boolean) => {
      for (const value of alternatives(root)) {
        if (value.kind !== "function") continue;
        const isKnown = owners
          .of(value.node)
          .some((owner) => owner.service === service && (owner.takesContext || !takesContext));
        if (!isKnown) owners.add(value.node, { service, value, takesContext });
      }
    };
    for (const hook of service.actions.flatMap(({ before }) => before)) adopt(hook, true);
    for (const listener of [...service.listeners, ...service.consumers])
      adopt(listener.handler.value, getsContext(project, listener));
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
