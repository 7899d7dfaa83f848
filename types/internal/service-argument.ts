// Moleculer's `Service` takes the type of its settings first, and ours a mapping. A service's name says that
// it is a mapping. Without one, it is told by its members: each is an object of functions.
import type { ActionsMapping } from "../mappings";
import type { IsErased } from "./basics";
import type { Settings } from "./service-identity";

type IsService<Member> = 0 extends 1 & Member
  ? false
  : Member extends object
    ? Member[keyof Member] extends Function
      ? true
      : false
    : false;

type IsMapping<First, Name> =
  IsErased<Name> extends false
    ? true
    : IsErased<First> extends true
      ? true
      : false extends { [Key in keyof First]-?: IsService<First[Key]> }[keyof First]
        ? false
        : true;

export type MappingIn<First, Name> = IsMapping<First, Name> extends true ? First : ActionsMapping;

export type SettingsIn<First, Name> = Settings & (IsMapping<First, Name> extends true ? unknown : First);
