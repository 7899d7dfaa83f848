import type { ServiceName } from "./internal/service-identity";
import type { CheckedSchema } from "./internal/service-schema";
import type { ActionsMapping, EventsMapping } from "./mappings";
import type { Service } from "./service";

/**
 * The schema of the service that a mapping has under `Name`: its name, version and handlers must agree.
 *
 * @example
 * const users: ServiceSchemaFor<"v1.users"> = {
 *   name: "users",
 *   version: 1,
 *   actions: { get: (ctx) => ({ name: ctx.params.id }) },
 * };
 */
export type ServiceSchemaFor<
  Name extends ServiceName<Actions>,
  Actions = ActionsMapping,
  Events = EventsMapping,
> = CheckedSchema<Actions, Name, Events, Service<Actions, Name, Events>>;
