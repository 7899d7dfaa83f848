import type * as Moleculer from "moleculer";
import type { Dependency } from "../options/dependencies";
import type { ActionSchemas, HookSchemas } from "./action-schemas";
import type { Without } from "./basics";
import type { EventSchemas } from "./event-schemas";
import type { ServiceIdentity } from "./service-identity";

/** A `this` parameter of our type would make the schema unfit for Moleculer's, so `ThisType` gives it. */
type LifecycleHooks<Result> = (() => Result) | ((this: any) => Result)[];

type Retyped = "name" | "version" | "settings" | "actions" | "events" | "methods" | "hooks" | "dependencies";
type Lifecycle = "created" | "started" | "stopped";

interface SchemaBody<Actions, Name, Events> extends Without<Moleculer.ServiceSchema, Retyped | Lifecycle> {
  actions?: ActionSchemas<Actions, Name, Events>;
  events?: EventSchemas<Actions, Events>;
  methods?: Record<string, (...args: any[]) => any>;
  hooks?: HookSchemas<Actions, Name, Events>;
  dependencies?: Dependency<Actions> | Dependency<Actions>[];
  created?: LifecycleHooks<void>;
  started?: LifecycleHooks<void | Promise<void>>;
  stopped?: LifecycleHooks<void | Promise<void>>;
}

/**
 * A schema whose handlers run with `Self` as `this`, which stays open for methods and state. `ThisType`
 * stands at the top: beside `actions`, it would stop them from fitting Moleculer's index signature.
 */
export type CheckedSchema<Actions, Name, Events, Self> = ServiceIdentity<Name> &
  SchemaBody<Actions, Name, Events> &
  ThisType<Self & Record<string, any>>;
