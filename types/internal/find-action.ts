import type { Dynamic } from "../dynamic";
import type { IsEmpty, IsErased, Keys } from "./basics";
import type { NodeActions } from "./node-actions";

type UntypedAction = (params?: any) => unknown;

/** Stands for a name that is in no mapping. Not `never`, which a union of names would swallow. */
export type Missing = "missing";

type ByStringKey<Service> = {
  [Key in keyof Service as string extends Key ? never : `${Key & (string | number)}`]-?: Service[Key];
};

/** The actions that a service names: `{ get: Get } & UntypedService` gives `{ get: Get }`. */
export type Declared<Service> = string extends keyof Service
  ? ByStringKey<Service>
  : keyof Service extends string
    ? Service
    : ByStringKey<Service>;

type Member<Actions, Key> = Key extends Keys<Actions> ? Actions[Key] : never;

/** A service's actions, worked out once. The key `""` stands for no prefix at all, so `.ping` is not its `ping`. */
export type Prefixed<Actions, Service> = Service extends ""
  ? {}
  : Service extends Keys<Actions>
    ? Declared<Actions[Service]>
    : {};

/**
 * Both halves of a name may hold dots, so each split is tried: `v1` + `users.get`, then `v1.users` + `get`.
 * A walk costs the same in any mapping, where indexing one flattened object is quadratic.
 */
type Walk<Actions, Service extends string, Rest extends string, Own = Prefixed<Actions, Service>> =
  Rest extends Keys<Own> ? Own[Rest] : WalkOn<Actions, Service, Rest>;

/** The walk from the split that follows a given one. */
export type WalkOn<
  Actions,
  Service extends string,
  Rest extends string,
> = Rest extends `${infer Head}.${infer Tail}`
  ? Walk<Actions, `${Service}.${Head}`, Tail>
  : Elsewhere<Actions, `${Service}.${Rest}`>;

/** What stands before the key of a service's action: nothing, for the service `""`. */
export type PrefixOf<Service> = Service extends "" ? "" : `${Service & (string | number)}.`;

/** The services that accept any action, each as its prefix and the signature of those actions. */
export type OpenServices<Actions> = Actions extends unknown
  ? {
      [Service in keyof Actions]-?: string extends keyof Actions[Service]
        ? [prefix: PrefixOf<Service>, action: Actions[Service][string & keyof Actions[Service]]]
        : never;
    }[keyof Actions]
  : never;

type InOpenService<Open, Name> = Open extends [infer Prefix extends string, infer Action]
  ? Name extends `${Prefix}${string}`
    ? Action
    : never
  : never;

type Or<First, Second> = [First] extends [never] ? Second : First;

type Elsewhere<Actions, Name> = Or<
  Or<
    Member<Declared<Member<Actions, "">>, Name>,
    Name extends `$node.${infer Key}` ? Member<NodeActions, Key> : never
  >,
  Name extends Dynamic
    ? UntypedAction
    : IsEmpty<Actions> extends true
      ? UntypedAction
      : Or<InOpenService<OpenServices<Actions>, Name>, Missing>
>;

/**
 * The signature of each named action, or `Missing`. The compiler erases a name to `any` when it compares
 * our signatures with Moleculer's, and the answer must then be loose whatever the mapping is.
 */
export type FindAction<Actions, Name> = IsErased<Name> extends true ? UntypedAction : FindEach<Actions, Name>;

type FindEach<Actions, Name> = Name extends `${infer Head}.${infer Tail}`
  ? Walk<Actions, Head, Tail>
  : Elsewhere<Actions, Name>;
