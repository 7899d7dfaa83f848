import type * as Moleculer from "moleculer";
import type { IsEmpty, Without } from "./basics";

/** The keys of a mapping; any name while it is empty. */
export type ServiceName<Actions> = IsEmpty<Actions> extends true ? string : keyof Actions & string;

export type Settings = Moleculer.ServiceSettingSchema & Record<string, any>;

interface PrefixSettings<NoVersion> extends Without<Settings, "$noVersionPrefix" | "$noServiceNamePrefix"> {
  $noVersionPrefix?: NoVersion;
  $noServiceNamePrefix?: false;
}

/** The broker writes a number as `v2`, and a string as it is. */
export type VersionOf<Prefix> = Prefix extends `v${infer Version extends number}` ? Version | Prefix : Prefix;

/** Each way to split a full name at a dot into a version and a name. */
type Versioned<Rest, Prefix extends string = ""> = Rest extends `${infer Head}.${infer Tail}`
  ?
      | { name: Tail; version: VersionOf<`${Prefix}${Head}`>; settings?: PrefixSettings<false> }
      | Versioned<Tail, `${Prefix}${Head}.`>
  : never;

/** The `name`, `version` and `settings` with which a broker registers a service under the given key. */
export type ServiceIdentity<Name> = string extends Name
  ? { name: string; version?: string | number; settings?: Settings }
  : Name extends ""
    ? { name: string; version?: string | number; settings: Settings & { $noServiceNamePrefix: true } }
    :
        | Versioned<Name>
        | { name: Name; version?: undefined; settings?: PrefixSettings<boolean> }
        | {
            name: Name;
            version: string | number;
            settings: PrefixSettings<true> & { $noVersionPrefix: true };
          };
