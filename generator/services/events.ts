import { definesEvent } from "../contracts/event-names";
import type { Member } from "../evaluate/value";
import { isExactly, own } from "../evaluate/value-queries";
import type { Project } from "../load/project";
import { parametersOf } from "../load/syntax";
import type { ListenerDefinition, ServiceDefinition } from "./definitions";

export interface EventDefinition {
  /** Its entries under `emits`. */
  emitters: { service: ServiceDefinition; schema: Member }[];
  listeners: ListenerDefinition[];
}

export function eventsByName(services: ServiceDefinition[]): Map<string, EventDefinition> {
  const events = new Map<string, EventDefinition>();
  const entry = (name: string) => {
    const event = events.get(name) ?? { emitters: [], listeners: [] };
    if (definesEvent(name)) events.set(name, event);
    return event;
  };
  for (const service of services) {
    for (const [name, schema] of service.emits) entry(name).emitters.push({ service, schema });
    for (const listener of service.listeners) entry(listener.name).listeners.push(listener);
  }
  return events;
}

/**
 * Before Moleculer 0.15, a handler gets the bare payload unless its first parameter has the right name. For a
 * channel that does not say, the middleware's options decide, and that name is the sign of them.
 */
export function getsContext(
  project: Project,
  { handler: { value }, asksForContext, isConsumer, options }: ListenerDefinition,
): boolean {
  if (isConsumer && isExactly(own(options, "context"), false)) return false;
  if (asksForContext || value.kind !== "function") return asksForContext || !isConsumer;
  return (
    (!isConsumer && project.hasMoleculer15(value.node)) ||
    /^(?:ctx|context)$/i.test(parametersOf(value.node)[0]?.name.getText() ?? "")
  );
}
