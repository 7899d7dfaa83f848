import type * as Moleculer from "moleculer";
import type { Context } from "./context";
import type { ByMoleculerVersion, Without } from "./internal/basics";
import type { ActionOptions } from "./mappings";
import type { Service } from "./service";

type AnyContext = Context<any, any>;

type Hooks<Hook> = string | Hook | (string | Hook)[];

interface StageHooks {
  before?: Hooks<(ctx: AnyContext) => Promise<void> | void>;
  after?: Hooks<(ctx: AnyContext, result: any) => any>;
  error?: Hooks<(ctx: AnyContext, error: Error) => Promise<void> | void>;
}

interface Action
  extends Without<Moleculer.ActionSchema, "handler" | "hooks" | keyof ActionOptions>,
    Partial<ActionOptions> {
  handler?: (ctx: AnyContext) => any;
  hooks?: StageHooks;
}

/** On 0.14 the first argument is a context or the bare payload, by its name, so Moleculer's type has to stand. */
type Listener = ByMoleculerVersion<
  NonNullable<Moleculer.ServiceSchema["events"]>[string],
  | ((ctx: AnyContext) => void | Promise<void>)
  | (Without<Moleculer.EventSchema, "handler"> & { handler?: (ctx: AnyContext) => void | Promise<void> })
>;

type Lifecycle<This, Result> = ((this: This) => Result) | ((this: This) => Result)[];

type Retyped =
  "settings" | "mixins" | "actions" | "events" | "methods" | "hooks" | "created" | "started" | "stopped";

/** `this` in handlers and methods. 0.14 leaves its settings untyped there. */
type Self<This> = ByMoleculerVersion<Service, This>;

/**
 * Moleculer's `ServiceSchema`, with the type parameters of the installed version, in which `ctx` and
 * `this.broker` are ours. On 0.14 the second parameter is the `this` of the lifecycle hooks.
 *
 * @example
 * const greeter: ServiceSchema = {
 *   name: "greeter",
 *   actions: { hello: async (ctx) => (await ctx.call("v1.users.get", { id: "7" })).name },
 * };
 */
export interface ServiceSchema<
  Settings = Moleculer.ServiceSettingSchema,
  Methods = ByMoleculerVersion<Service & { settings: Settings }, Record<string, any>>,
  Vars = Record<string, any>,
  This = ByMoleculerVersion<Methods, Service & { settings: Settings } & Vars & Methods>,
> extends Without<Moleculer.ServiceSchema, Retyped> {
  /** Type only: what `createService` makes of it. */
  "~self"?: ByMoleculerVersion<any, This>;
  settings?: Settings;
  mixins?: Partial<ServiceSchema>[];
  actions?: { [key: string]: Action | ((ctx: AnyContext) => any) | boolean } & ThisType<Self<This>>;
  events?: { [key: string]: Listener } & ThisType<Self<This>>;
  methods?: { [key: string]: (...args: any[]) => any } & ThisType<Self<This>>;
  hooks?: { [Stage in keyof StageHooks]?: { [key: string]: NonNullable<StageHooks[Stage]> } } & ThisType<
    Self<This>
  >;
  created?: Lifecycle<This, void>;
  started?: Lifecycle<This, void | Promise<void>>;
  stopped?: Lifecycle<This, void | Promise<void>>;
}
