export type { ActionName } from "../types/action-name";
export type { ActionParams } from "../types/action-params";
export type { ActionResult } from "../types/action-result";
export type { Call } from "../types/call";
export type { ContextFor } from "../types/context";
export type { Dynamic } from "../types/dynamic";
export type { Emit } from "../types/emit";
export type { EventName } from "../types/event-name";
export type { EventPayload } from "../types/event-payload";
export type { GatewayRoute } from "../types/gateway-route";
export type {
  ActionOptions,
  ActionsMapping,
  ChannelsMapping,
  EventsMapping,
  GeneratedContracts,
  Headers,
  Locals,
  Meta,
} from "../types/mappings";
export type { MCall } from "../types/mcall";
export type { ServiceSchema } from "../types/service-schema";
export type { ServiceSchemaFor } from "../types/service-schema-for";
export type { Subscribe, Unsubscribe } from "../types/subscribe";
export type { UntypedService } from "../types/untyped-service";
export { Context, Service, ServiceBroker } from "./classes";
export { defineAction } from "./define/define-action";
export { defineMiddleware } from "./define/define-middleware";
export { defineMixin, defineService } from "./define/define-service";
export { Subscriptions } from "./subscriptions";
