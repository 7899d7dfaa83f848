import type * as Moleculer from "moleculer";
import type { Dynamic } from "./dynamic";
import type { IsEmpty, IsErased, KeepsItsName } from "./internal/basics";
import type { EmitOptions } from "./internal/emit-options";
import type { FindEvent, NamedEvents } from "./internal/find-event";
import type { Received, Receiver } from "./internal/receiver";
import type { Suggestions } from "./internal/suggestions";
import type { EventsMapping } from "./mappings";

/** `a.b.c` fits the template of `a.*` but does not match it, so no template may stand in the error. */
type CheckedEventName<Events, Name> = [FindEvent<Events, Name>] extends [Receiver<never>]
  ? Name
  : Suggestions<Name, NamedEvents<Events>, EventNameOrDynamic<Events>>;

type EventNameOrDynamic<Events> = NamedEvents<Events> | Dynamic;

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
export type Emit<Events = EventsMapping, OwnMeta = {}> = KeepsItsName &
  (IsEmpty<Events> extends true
    ? Moleculer.ServiceBroker["emit"]
    : <Name extends string>(
        eventName: CheckedEventName<Events, Name>,
        ...rest: EmitArguments<
          Received<FindEvent<Events, Name>>,
          IsErased<Name> extends true ? any : EmitOptions<OwnMeta>
        >
      ) => Promise<void>);
