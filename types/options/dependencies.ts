import type { Dynamic } from "../dynamic";
import type { IsEmpty } from "../internal/basics";
import type { VersionOf } from "../internal/service-identity";
import type { Recorded } from "../mappings";

/** The full names of the known services. Those without a prefix share the key `""`, and are recorded apart. */
type FullName<Actions> = `${Exclude<keyof Actions, "" | symbol>}` | Recorded<"unprefixed"> | "$node";

/** Each way to split a full name at a dot: `v1.users` gives `["v1", "users"]`. */
type Splits<Rest, Prefix extends string = ""> = Rest extends `${infer Head}.${infer Tail}`
  ? [version: `${Prefix}${Head}`, name: Tail] | Splits<Tail, `${Prefix}${Head}.`>
  : never;

type Versions<Actions> = { [Split in Splits<FullName<Actions>> as Split[1]]: VersionOf<Split[0]> };

type VersionedReference<ByName, Several> = {
  [Name in keyof ByName]: {
    name: Name;
    version: ByName[Name] | (Several extends true ? readonly ByName[Name][] : never);
  };
}[keyof ByName];

type Name<Actions> = IsEmpty<Actions> extends true ? string : FullName<Actions> | Dynamic;

type Reference<Actions, Several = false> =
  | (IsEmpty<Actions> extends true
      ? VersionedReference<Record<string, string | number>, Several>
      : VersionedReference<Versions<Actions>, Several> | { name: Dynamic; version: string | number })
  | { name: Name<Actions>; version?: undefined };

/** A service to wait for. With `Several`, a list of versions is admitted, of which any one will do. */
export type Dependency<Actions, Several = false> = Name<Actions> | Reference<Actions, Several>;

/** What `waitForServices` takes. It stays within `Declared`, Moleculer's own type, so that our classes stand for theirs. */
export type AwaitedServices<Actions, Declared extends (...args: any) => unknown> = Extract<
  Dependency<Actions> | Name<Actions>[] | Reference<Actions>[] | Dependency<Actions>[],
  Parameters<Declared>[0]
>;
