import type {
  BrokerOptions,
  ServiceBroker as MoleculerBroker,
  ServiceSchema as MoleculerSchema,
} from "moleculer";
import type { Call } from "./call";
import type { Part } from "./define/traits";
import type { Emit } from "./emit";
import type { IsEmpty, IsErased, Without } from "./internal/basics";
import type { ActionsMapping, ChannelsMapping, EventsMapping } from "./mappings";
import type { MCall } from "./mcall";
import type { AwaitedServices } from "./options/dependencies";
import type { Sending } from "./send-to-channel";
import type { Service } from "./service";

interface ServiceBrokerConstructor extends Without<typeof MoleculerBroker, "prototype"> {
  new <Actions = ActionsMapping, Events = EventsMapping>(
    options?: BrokerOptions,
  ): ServiceBroker<Actions, Events>;
  readonly prototype: ServiceBroker;
}

/** What a schema's type holds under one of our type-only keys; `never` where it has no such key. */
type Marked<Schema, Key> = string extends keyof Schema ? never : NonNullable<Schema[Key & keyof Schema]>;

type Having<Schema, Key> = Schema & ([Marked<Schema, Key>] extends [never] ? never : unknown);

type Created<Schema, Members> = IsErased<Schema> extends true ? any : Service & Members;

/** Our overloads come before Moleculer's own, whose number differs between its versions. */
type CreatingOurs = {
  /**
   * Never chosen. When a schema has an error, the compiler types its functions by the first overload, and
   * only among four or more does it report the last one's error, at its own place.
   */
  createService(schema: MoleculerSchema & { "~never": never }, schemaMods?: Partial<MoleculerSchema>): any;
  /** A service from `defineService` has its methods and `vars`. */
  createService<Schema>(
    schema: Having<Schema, "~traits">,
    schemaMods?: Partial<MoleculerSchema>,
  ): Created<Schema, Part<Marked<Schema, "~traits">, "members">>;
  createService<Schema>(
    schema: Having<Schema, "~self">,
    schemaMods?: Partial<MoleculerSchema>,
  ): Created<Schema, Marked<Schema, "~self">>;
} & MoleculerBroker;

interface SendingToChannels extends CreatingOurs {
  sendToChannel: Sending;
}

type BrokerBase = IsEmpty<ChannelsMapping> extends true ? CreatingOurs : SendingToChannels;

/** A broker whose calls and emits are checked. */
export interface ServiceBroker<Actions = ActionsMapping, Events = EventsMapping> extends BrokerBase {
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
