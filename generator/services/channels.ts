import { warnUnreadable } from "../evaluate/unreadable";
import { asObject } from "../evaluate/value-builders";
import { alternatives, isExactly, own } from "../evaluate/value-queries";
import type { Warn } from "../support/diagnostics";
import { nameOf } from "./actions";
import type { ListenerDefinition, ServiceDefinition } from "./definitions";
import type { EventDefinition } from "./events";
import { asDefinition, type MergedSchema } from "./merge";

/** Moleculer does not know the key `channels`, so a service's own replaces those of its mixins. */
export function defineConsumers(
  service: ServiceDefinition,
  schema: MergedSchema,
  warn: Warn,
): ListenerDefinition[] {
  const written = schema.members.get("channels")?.value;
  if (!written || alternatives(written).every(({ kind }) => kind === "array" || kind === "primitive"))
    return [];
  const { members, gaps } = asObject(written);
  for (const gap of gaps)
    warnUnreadable(warn, gap, {
      code: "unreadable-events",
      subject: `Some channels of ${service.fullName}`,
      outcome: "they are left out",
      mend: "Write their names out, or declare them by hand in ChannelsMapping",
    });
  return [...members].flatMap(([key, declaration]) =>
    alternatives(asDefinition(declaration.value, declaration)).flatMap((options): ListenerDefinition[] => {
      const handler = options.kind === "object" ? options.members.get("handler") : undefined;
      if (options.kind !== "object" || !handler || handler.value.kind === "array") return [];
      const name = nameOf(
        key,
        options,
        `the channel "${key}" of ${service.fullName}`,
        "it is left out",
        warn,
      );
      const asksForContext = isExactly(own(options, "context"), true);
      const declarations = [declaration.node];
      // The middleware validates nothing, whatever `params` says.
      return name === undefined
        ? []
        : [{ service, name, options, params: [], handler, declarations, asksForContext, isConsumer: true }];
    }),
  );
}

export function channelsByName(services: ServiceDefinition[]): Map<string, EventDefinition> {
  const channels = new Map<string, EventDefinition>();
  for (const consumer of services.flatMap(({ consumers }) => consumers)) {
    const others = channels.get(consumer.name)?.listeners ?? [];
    channels.set(consumer.name, { emitters: [], listeners: [...others, consumer] });
  }
  return channels;
}
