import type * as Moleculer from "moleculer";
import type { ActionName } from "../action-name";
import type { Context } from "../context";
import type { IsEmpty, Without } from "../internal/basics";
import type { ListenerContext } from "../internal/event-schemas";
import type { Declared, FindAction, PrefixOf } from "../internal/find-action";
import type { NodeActions } from "../internal/node-actions";
import type { ParamsOf, ResultOf } from "../internal/signature";
import type { ActionOptions, ActionsMapping, EventsMapping } from "../mappings";
import type { ServiceBroker } from "../service-broker";
import type { AnyServiceThis } from "./service-this";

/**
 * Stands for every name that the mapping lacks, such as a private action's. `string` would match each
 * comparison, and nothing would narrow.
 */
type Unmapped = "(a name outside the mapping)";

interface Action<Name = ActionName | Unmapped>
  extends Without<Moleculer.ActionSchema, "name" | keyof ActionOptions>,
    Partial<ActionOptions> {
  /** The full name. */
  name: Name;
}

interface Listener
  extends Without<Moleculer.EventSchema, "name" | keyof ActionOptions>,
    Partial<ActionOptions> {
  /** A name or a pattern. */
  name: string;
}

/** Not generic, so that thousands of contexts share its members. */
interface CallBase extends Context<unknown> {
  action: NonNullable<Context["action"]> & { name: string };
}

/** The compiler narrows an object only by its own members, so `action.name` is repeated as `actionName`. */
interface CallContext<Name, Params> extends CallBase {
  actionName: Name;
  params: Params;
}

type ContextsOf<Prefix extends string, Actions> = {
  [Key in keyof Actions]-?: CallContext<`${Prefix}${Key & string}`, ParamsOf<Actions[Key]>>;
}[keyof Actions];

type ActionContext<Actions = ActionsMapping> =
  IsEmpty<Actions> extends true
    ? CallContext<string, unknown>
    :
        | {
            [Service in keyof Actions]-?: ContextsOf<PrefixOf<Service>, Declared<Actions[Service]>>;
          }[keyof Actions]
        | ContextsOf<"$node.", NodeActions>
        | CallContext<Unmapped, unknown>;

interface OtherEventContext<Name extends string> extends Context<unknown> {
  eventName: Name;
}

type EventContext =
  IsEmpty<EventsMapping> extends true
    ? OtherEventContext<string>
    : ListenerContext<ActionsMapping, EventsMapping, "**"> | OtherEventContext<Unmapped>;

/** Given a narrowed context, it knows the result. */
type NextAction = <Name extends string = string>(
  ctx: Context<any> & { actionName?: Name },
) => Promise<Unmapped extends Name ? unknown : ResultOf<FindAction<ActionsMapping, Name>>>;

type NextListener = (ctx: Context<any>) => Promise<unknown>;

/** The middlewares around a handler call `then` on what it returns. */
type ActionWrapper = (next: NextAction, action: Action) => (ctx: ActionContext) => PromiseLike<unknown>;

type Wrapper<Args extends unknown[], Result> = (next: (...args: Args) => Result) => (...args: Args) => Result;

type Options = Record<string, any>;
type Sending = Wrapper<[eventName: string, payload?: unknown, opts?: any], unknown>;
type Opaque = Wrapper<any[], any>;

/** The hooks that a broker looks for in a middleware. */
export interface MiddlewareHooks {
  name?: string;
  localAction?: ActionWrapper;
  remoteAction?: ActionWrapper;
  localEvent?: (next: NextListener, event: Listener) => (ctx: EventContext) => PromiseLike<unknown>;
  localMethod?: (
    next: (...args: any[]) => any,
    method: { name: string; service: AnyServiceThis },
  ) => (...args: any[]) => unknown;

  created?: (broker: ServiceBroker) => void;
  starting?: (broker: ServiceBroker) => unknown;
  started?: (broker: ServiceBroker) => unknown;
  stopping?: (broker: ServiceBroker) => unknown;
  stopped?: (broker: ServiceBroker) => unknown;
  serviceCreating?: (service: AnyServiceThis, schema: Moleculer.ServiceSchema) => void;
  serviceCreated?: (service: AnyServiceThis) => void;
  serviceStarting?: (service: AnyServiceThis) => unknown;
  serviceStarted?: (service: AnyServiceThis) => unknown;
  serviceStopping?: (service: AnyServiceThis) => unknown;
  serviceStopped?: (service: AnyServiceThis) => unknown;

  call?: Wrapper<[actionName: string, params?: unknown, opts?: Moleculer.CallingOptions], Promise<unknown>>;
  mcall?: Wrapper<[calls: object, opts?: Options], Promise<unknown>>;
  emit?: Sending;
  broadcast?: Sending;
  broadcastLocal?: Sending;
  createService?: Opaque;
  registerLocalService?: Opaque;
  destroyService?: Opaque;
  transitPublish?: Opaque;
  transitMessageHandler?: Opaque;
  transporterSend?: Opaque;
  transporterReceive?: Opaque;
  newLogEntry?: (level: string, args: unknown[], bindings: Options) => void;
}
