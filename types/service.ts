import type { ServiceBroker as MoleculerBroker, Service as MoleculerService } from "moleculer";
import type { LocalActions } from "./internal/action-schemas";
import type { Without } from "./internal/basics";
import type { MappingIn, SettingsIn } from "./internal/service-argument";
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
}

declare class Retyped<Actions, Name, Events, OwnSettings extends Settings> extends Loosened {
  override settings: OwnSettings;
  override broker: ServiceBroker<Actions, Events>;
  override actions: LocalActions<Actions, Name>;
  override waitForServices(
    serviceNames: AwaitedServices<Actions, MoleculerService["waitForServices"]>,
    timeout?: number,
    interval?: number,
  ): ReturnType<MoleculerService["waitForServices"]>;
}

/**
 * A service whose `this.actions` and `this.broker` are checked. With no `Name`, the first argument may be
 * the type of its settings, as it is in Moleculer.
 */
export interface Service<
  Actions = ActionsMapping,
  Name extends ServiceName<Actions> = any,
  Events = EventsMapping,
> extends Retyped<MappingIn<Actions, Name>, Name, Events, SettingsIn<Actions, Name>> {}

declare const Parent: new <Actions, Name extends ServiceName<Actions>, Events>() => Service<
  Actions,
  Name,
  Events
>;

/** Only a class can make a protected member public. */
declare class Opened<Actions, Name extends ServiceName<Actions>, Events> extends Parent<
  Actions,
  Name,
  Events
> {
  override parseServiceSchema(schema: any): void;
}

declare class Checking<Actions, Name extends ServiceName<Actions>, Events> extends Opened<
  Actions,
  Name,
  Events
> {
  override parseServiceSchema(schema: CheckedSchema<MappingIn<Actions, Name>, Name, Events, this>): void;
}

export declare namespace Service {
  /**
   * What a subclass extends, in which the schema is checked too. `Service` itself leaves that method as
   * Moleculer has it: were it redeclared, no service of Moleculer 0.14's own type would be one of ours.
   */
  interface Base<Actions, Name extends ServiceName<Actions>, Events>
    extends Checking<Actions, Name, Events> {}
}

interface ServiceConstructor extends Without<typeof MoleculerService, "prototype"> {
  new <Actions = ActionsMapping, Name extends ServiceName<Actions> = any, Events = EventsMapping>(
    broker: MoleculerBroker,
    schema?: NoInfer<
      ServiceSchemaFor<Name & ServiceName<MappingIn<Actions, Name>>, MappingIn<Actions, Name>, Events>
    >,
  ): Service.Base<Actions, Name, Events>;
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
