import type * as Moleculer from "moleculer";
import type { LocalAction } from "../internal/action-schemas";
import type { CallingOptions, ForwardedOptions } from "../internal/calling-options";
import type { HasChoice } from "../internal/chosen-result";
import type { Declared } from "../internal/find-action";
import type { ActionsMapping } from "../mappings";
import type { Service } from "../service";
import type { ServiceBroker } from "../service-broker";
import type { Flatten } from "./flatten";
import type { DeclaredResult, ParamsType } from "./params-type";
import type { Part } from "./traits";

/** Without 0.14's index signature, under which a misspelt method would compile. */
export type BuiltInMembers = {
  [Key in keyof Moleculer.Service as string extends Key
    ? never
    : Exclude<Key, number | "broker" | "settings" | "actions">]: Key extends "waitForServices"
    ? Service["waitForServices"]
    : Moleculer.Service[Key];
};

type VersionPrefix<Version> = Version extends undefined
  ? ""
  : Version extends number
    ? `v${Version}.`
    : Version extends string
      ? `${Version}.`
      : "";

/** The service's key in the mapping. */
export type MappingKey<Name, Version, Settings> = Settings extends { $noServiceNamePrefix: true }
  ? ""
  : `${Settings extends { $noVersionPrefix: true } ? "" : VersionPrefix<Version>}${Name & string}`;

type Known<Type, Otherwise> = 0 extends 1 & Type ? Otherwise : Type;

// The mapping comes before the handler: it knows the `after` hooks, and it can be read while handlers are
// still being inferred.
type MappedResult<Key, Action> = [Key] extends [never]
  ? any
  : Part<Part<ActionsMapping, Key>, Action> extends (...args: any) => infer Result
    ? Awaited<Result>
    : any;

type OwnAction<Input, Result> = undefined extends Input
  ? (params?: Input, options?: CallingOptions<{}, Result> | ForwardedOptions) => Promise<Result>
  : {} extends Input
    ? (params?: Input, options?: CallingOptions<{}, Result> | ForwardedOptions) => Promise<Result>
    : (params: Input, options?: CallingOptions<{}, Result> | ForwardedOptions) => Promise<Result>;

/** The actions whose params choose the result, such as a database mixin's. Only the mapping knows them. */
type ChoosingActions<Key, Mapped = [Key] extends [never] ? {} : Declared<Part<ActionsMapping, Key>>> = {
  [Name in keyof Mapped as true extends HasChoice<Mapped[Name]> ? Name : never]: LocalAction<Mapped[Name]>;
};

type OwnActions<Actions, Key> = ChoosingActions<Key> & {
  [Name in keyof Actions as Actions[Name] extends false
    ? never
    : Exclude<Name, keyof ChoosingActions<Key>>]: OwnAction<
    ParamsType<Part<Actions[Name], "params">, "input", object>,
    Known<
      DeclaredResult<Part<Actions[Name], "params">>,
      Known<MappedResult<Key, Name>, Actions[Name] extends { result: [infer Result] } ? Result : any>
    >
  >;
};

type OrOpen<Type, Traits, Other> = Traits extends { open: true } ? Type & Record<string, Other> : Type;

/** `this` in a service of the given traits. */
export type ServiceThis<Traits, Key = never> = OrOpen<
  BuiltInMembers & {
    broker: ServiceBroker;
    settings: OrOpen<Flatten<Part<Traits, "settings">>, Traits, any>;
    actions: OrOpen<
      OwnActions<Part<Traits, "actions">, Key>,
      Traits,
      (params?: any, options?: CallingOptions) => Promise<any>
    >;
  } & Part<Traits, "members">,
  Traits,
  any
>;

/** `this` where the service is not known. */
export type AnyServiceThis = ServiceThis<{ open: true }>;
