import type { Place } from "../support/diagnostics";
import type { Declarations, Doc, Shape } from "./shape";

/** Services, actions and events as plain data, each list sorted by name. */
export interface Model {
  services: ServiceContract[];
  events: EventContract[];
  /** Those of @moleculer/channels, where there are any. */
  channels?: EventContract[];
  declarations: Declarations;
}

export interface ServiceContract {
  /** With its version, as the broker registers it: `v1.users`. */
  name: string;
  /** Its key in the mapping: the name, or `""` under `$noServiceNamePrefix`. */
  prefix: string;
  /** It may have actions that could not be read, so any other name is accepted. */
  open: boolean;
  actions: ActionContract[];
  place?: Place;
}

export type Visibility = "published" | "public" | "protected" | "private";

/** Where a params or payload type came from. A `schema` is checked at run time; an `annotation` is not. */
export type TypeSource = "schema" | "annotation" | "none";

/** A narrower result, for the calls whose params fit `params`. */
export interface Overload {
  params: Shape;
  /** For a method, what its options must fit too. */
  options?: Shape;
  result: Shape;
}

/** How the params of a call narrow its result. */
export interface Choices {
  /** The first that fits counts. */
  overloads?: Overload[];
  /**
   * How `populate` changes the entity in the result. An object of `entity` (as the result names it), `usual`
   * (without `populate`), `stored` (with nothing populated) and `populated` (each field in that form).
   */
  population?: Shape;
}

/** Why params or a result have no type. */
export interface Cause {
  message: string;
  place: Place;
}

export interface ActionContract extends Choices {
  /** What callers write: `v1.users.get`. */
  name: string;
  /** Its key under the service's prefix: `get`. */
  localName: string;
  visibility: Visibility;
  /** The caller's view: a schema's input type. */
  params: Shape;
  paramsSource: TypeSource;
  /** What its validator demands beyond the type, by path: `{ "params.name": ["min 3"] }`. */
  checks?: Record<string, string[]>;
  /** The awaited result. */
  result: Shape;
  /** It has no schema, and nothing reads its params. */
  takesNoParams?: boolean;
  untyped?: { params?: Cause; result?: Cause };
  /** A mixin defines it. */
  isInherited?: boolean;
  doc?: Doc;
  place?: Place;
}

export interface EventContract {
  /** A name, or a listener's pattern with a literal part. */
  name: string;
  payload: Shape;
  payloadSource: TypeSource;
  doc?: Doc;
  place?: Place;
}

export function shapesOfAction({ params, result, overloads = [], population }: ActionContract): Shape[] {
  return [
    params,
    result,
    ...overloads.flatMap((each) => [each.params, each.result]),
    ...(population ? [population] : []),
  ];
}

export const actionsOf = ({ services }: Model) => services.flatMap((service) => service.actions);

/** All that has a payload: events, then channels. */
export const messagesOf = ({ events, channels = [] }: Model) => [...events, ...channels];

/** A copy of the model with `change` applied to each params, result and payload. */
export function mapContracts(
  model: Model,
  change: (
    shape: Shape,
    role: "params" | "result" | "payload",
    owner: ActionContract | EventContract,
  ) => Shape,
): Model {
  const withPayload = (event: EventContract) => ({
    ...event,
    payload: change(event.payload, "payload", event),
  });
  return {
    services: model.services.map((service) => ({
      ...service,
      actions: service.actions.map((action) => ({
        ...action,
        params: change(action.params, "params", action),
        result: change(action.result, "result", action),
        ...(action.overloads && {
          overloads: action.overloads.map(({ params, result }) => ({
            params: change(params, "params", action),
            result: change(result, "result", action),
          })),
        }),
        ...(action.population && { population: change(action.population, "result", action) }),
      })),
    })),
    events: model.events.map(withPayload),
    ...(model.channels && { channels: model.channels.map(withPayload) }),
    declarations: model.declarations,
  };
}
