import type { CallSite } from "../references/reference";
import { channelsByName } from "../services/channels";
import type { ListenerDefinition, ServiceDefinition } from "../services/definitions";
import { didYouMean, nearest } from "../support/suggest";
import type { AuditContext } from "./context";
import type { Finding } from "./findings";
import type { Callee } from "./handlers/callees";

export function consumersOf(services: ServiceDefinition[], name: string): ListenerDefinition[] {
  return services.flatMap(({ consumers }) => consumers).filter((consumer) => consumer.name === name);
}

/** What other contracts promise of a channel. */
export function channelContractsOf({ catalog }: AuditContext, name: string): Callee[] {
  return (catalog.foreign.channels.get(name) ?? []).map((read) => ({
    label: `the channel ${name}`,
    declared: read(),
  }));
}

export function checkConsumed(
  { services, catalog }: AuditContext,
  name: string,
  { target: node }: CallSite,
): Finding | undefined {
  const known = [...channelsByName(services).keys(), ...catalog.foreign.channels.keys()];
  if (known.includes(name)) return undefined;
  const mend = didYouMean(nearest(name, known), "If it is meant for others, declare it in ChannelsMapping.");
  const message = `No service in this project consumes the channel "${name}". ${mend}`;
  return { isError: false, code: "unheard-event", message, node };
}
