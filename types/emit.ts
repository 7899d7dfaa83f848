import type Moleculer from "moleculer";
import type { Dynamic } from "./dynamic";
import type { EventName } from "./event-name";
import type { IsEmpty, IsErased } from "./internal/basics";
import type { EmitOptions } from "./internal/emit-options";
import type { FindEvent, NamedEvents } from "./internal/find-event";
import type { Received, Receiver } from "./internal/receiver";
import type { EventsMapping } from "./mappings";

/** `a.b.c` fits the template of `a.*` but does not match it, so the templates cannot stand in the error. */
type CheckedEventName<Events, Name> = [FindEvent<Events, Name>] extends [Receiver<never>]
  ? Name
  : [Name] extends [EventName<Events>]
    ? NamedEvents<Events> | Dynamic
    : EventName<Events> | Dynamic;

/** An omitted payload arrives as `null`, so an object is required even when all its fields are optional. */
type MayOmit<Payload> = unknown extends Payload ? true : Payload extends void | null ? true : never;

type EmitArguments<Payload, Options> = [MayOmit<Payload>] extends [never]
  ? [payload: Payload, opts?: Options]
  : [payload?: Payload, opts?: Options];

/**
 * The type of `emit`, `broadcast` and `broadcastLocal`: it checks the name and payload against a mapping.
 *
 * @example
 * const announce = (emit: Emit, id: string) => emit("user.created", { id });
 */
export type Emit<Events = EventsMapping, OwnMeta = {}> =
  IsEmpty<Events> extends true
    ? Moleculer.ServiceBroker["emit"]
    : <Name extends string>(
        eventName: CheckedEventName<Events, Name>,
        ...rest: EmitArguments<
          Received<FindEvent<Events, Name>>,
          IsErased<Name> extends true ? any : EmitOptions<OwnMeta>
        >
      ) => Promise<void>;
