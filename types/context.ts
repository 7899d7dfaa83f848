import type * as Moleculer from "moleculer";
import type { Call } from "./call";
import type { Emit } from "./emit";
import type { ByMoleculerVersion, Without } from "./internal/basics";
import type { BuiltInMeta, GatewayMeta, Shared, Undeclared } from "./internal/context-fields";
import type { ActionOptions, ActionsMapping, EventsMapping, Headers, Locals, Meta } from "./mappings";
import type { MCall } from "./mcall";
import type { ServiceBroker } from "./service-broker";

type HeaderFields = Extract<keyof Moleculer.Context, "headers" | "responseHeaders">;

type Retyped = "params" | "setParams" | "copy" | "meta" | "locals" | "broker" | "action" | "event";
type Checked = "call" | "mcall" | "emit" | "broadcast";

/**
 * The `$` keys of Moleculer and its gateway. They are `any` until a project declares `Meta` or one of them,
 * because Moleculer's own `meta` fits a `Record<string, string>`, and would not with a number in it.
 * Mapped in place, since a consumer's declarations could not name an alias.
 */
type ReservedMeta<OwnMeta, Reserved = BuiltInMeta & GatewayMeta> = [
  keyof Meta | (keyof OwnMeta & keyof Reserved),
] extends [never]
  ? { [Key in keyof Reserved]: any }
  : { [Key in keyof Reserved]: Reserved[Key] };

/** Not generic, so that the forty members that never change are resolved once for all handlers. */
interface Unchanged extends Without<Moleculer.Context, Retyped | Checked | HeaderFields> {
  action: (NonNullable<Moleculer.Context["action"]> & Partial<ActionOptions>) | null;
  event: (NonNullable<Moleculer.Context["event"]> & Partial<ActionOptions>) | null;
}

// These two stand apart, so that a hover on a method does not begin with all of a context's type arguments.
interface Caller<Actions, OwnMeta> {
  call: Call<Actions, OwnMeta>;
  mcall: MCall<Actions, OwnMeta>;
}

interface Emitter<Events, OwnMeta> {
  emit: Emit<Events, OwnMeta>;
  broadcast: Emit<Events, OwnMeta>;
}

/**
 * A context that is checked against the given mappings instead of the open ones.
 *
 * @example
 * type ShopContext<Params> = ContextFor<ShopActions, ShopEvents, Params>;
 */
export interface ContextFor<
  Actions = ActionsMapping,
  Events = EventsMapping,
  Params = unknown,
  OwnMeta extends object = {},
  OwnLocals = Undeclared<Locals>,
  OwnHeaders = Undeclared<Headers>,
> extends Unchanged,
    Caller<Actions, OwnMeta>,
    Emitter<Events, OwnMeta>,
    Record<HeaderFields, Shared<Headers> & OwnHeaders> {
  params: Params;
  meta: Shared<Meta> & OwnMeta & ReservedMeta<OwnMeta>;
  locals: Shared<Locals> & OwnLocals;
  broker: ServiceBroker<Actions, Events>;

  setParams(newParams: Params, cloning?: boolean): void;
  copy(endpoint?: NonNullable<Moleculer.Context["endpoint"]>): ByMoleculerVersion<this, Moleculer.Context>;
}

/**
 * Moleculer's `Context`, with the same type parameters, whose calls and emits are checked.
 *
 * @example
 * const handler = (ctx: Context<{ id: string }>) => ctx.call("v1.users.get", { id: ctx.params.id });
 */
export type Context<
  Params = unknown,
  OwnMeta extends object = {},
  OwnLocals = Undeclared<Locals>,
  OwnHeaders = Undeclared<Headers>,
> = ContextFor<ActionsMapping, EventsMapping, Params, OwnMeta, OwnLocals, OwnHeaders>;

interface ContextConstructor extends Without<typeof Moleculer.Context, "prototype"> {
  new <
    Params = unknown,
    OwnMeta extends object = {},
    OwnLocals = Undeclared<Locals>,
    OwnHeaders = Undeclared<Headers>,
  >(
    ...args: ConstructorParameters<typeof Moleculer.Context>
  ): Context<Params, OwnMeta, OwnLocals, OwnHeaders>;
  readonly prototype: Context<any, any>;
}

/** Moleculer's own class, for `instanceof`, for tests and to extend. */
export declare const Context: ContextConstructor;
