import type { BrokerOptions, ServiceBroker as MoleculerBroker } from "moleculer";
import type { Call } from "./call";
import type { Emit } from "./emit";
import type { Without } from "./internal/basics";
import type { ActionsMapping, EventsMapping } from "./mappings";
import type { MCall } from "./mcall";
import type { AwaitedServices } from "./options/dependencies";

interface ServiceBrokerConstructor extends Without<typeof MoleculerBroker, "prototype"> {
  new <Actions = ActionsMapping, Events = EventsMapping>(
    options?: BrokerOptions,
  ): ServiceBroker<Actions, Events>;
  readonly prototype: ServiceBroker;
}

/** A broker whose calls and emits are checked. */
export interface ServiceBroker<Actions = ActionsMapping, Events = EventsMapping> extends MoleculerBroker {
  call: Call<Actions>;
  mcall: MCall<Actions>;
  emit: Emit<Events>;
  broadcast: Emit<Events>;
  broadcastLocal: Emit<Events>;
  waitForServices(
    serviceNames: AwaitedServices<Actions, MoleculerBroker["waitForServices"]>,
    timeout?: number,
    interval?: number,
    logger?: MoleculerBroker["logger"],
  ): Promise<void>;
}

/**
 * Moleculer's own broker class, retyped so that its calls and emits are checked.
 *
 * @example
 * const user = await new ServiceBroker().call("v1.users.get", { id: "7" });
 */
export declare const ServiceBroker: ServiceBrokerConstructor;
