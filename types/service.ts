import type { ServiceBroker as MoleculerBroker, Service as MoleculerService } from "moleculer";
import type { LocalActions } from "./internal/action-schemas";
import type { Without } from "./internal/basics";
import type { ServiceName, Settings } from "./internal/service-identity";
import type { CheckedSchema } from "./internal/service-schema";
import type { ActionsMapping, EventsMapping } from "./mappings";
import type { AwaitedServices } from "./options/dependencies";
import type { ServiceBroker } from "./service-broker";
import type { ServiceSchemaFor } from "./service-schema-for";

/**
 * Frees the members that are retyped below. It is a subclass, not an `Omit`, because 0.14 protects
 * `parseServiceSchema`, and only a subclass of a class with a protected member is assignable to it.
 */
declare class Loosened extends MoleculerService<Settings> {
  override actions: any;
  override parseServiceSchema(schema: any): void;
}

declare class Retyped<Actions, Name, Events> extends Loosened {
  override broker: ServiceBroker<Actions, Events>;
  override actions: LocalActions<Actions, Name>;
  override waitForServices(
    serviceNames: AwaitedServices<Actions, MoleculerService["waitForServices"]>,
    timeout?: number,
    interval?: number,
  ): ReturnType<MoleculerService["waitForServices"]>;
  override parseServiceSchema(schema: CheckedSchema<Actions, Name, Events, this>): void;
}

/** A service whose handlers, `this.actions` and `this.broker` are checked. */
export interface Service<
  Actions = ActionsMapping,
  Name extends ServiceName<Actions> = any,
  Events = EventsMapping,
> extends Retyped<Actions, Name, Events> {}

interface ServiceConstructor extends Without<typeof MoleculerService, "prototype"> {
  new <Actions = ActionsMapping, Name extends ServiceName<Actions> = any, Events = EventsMapping>(
    broker: MoleculerBroker,
    schema?: NoInfer<ServiceSchemaFor<Name, Actions, Events>>,
  ): Service<Actions, Name, Events>;
  readonly prototype: MoleculerService<Settings>;
}

/**
 * Moleculer's own service class, retyped so that its schema is checked against a mapping.
 *
 * @example
 * class Users extends Service<ActionsMapping, "v1.users"> {
 *   constructor(broker: ServiceBroker) {
 *     super(broker);
 *     this.parseServiceSchema({ name: "users", version: 1, actions: { get: (ctx) => ({ name: ctx.params.id }) } });
 *   }
 * }
 */
export declare const Service: ServiceConstructor;
