// The types of fastest-validator's rules under its default options. What a rule does not tell is `unknown`.
import type { ByMoleculerVersion, Without } from "../internal/basics";
import type { Override } from "./deep-merge";
import type { Shorthand } from "./fastest-shorthand";
import type { FromSlots } from "./from-slots";
import type { Side } from "./standard-schema";

type Option<Rule, Name, Otherwise = undefined> = Name extends keyof Rule ? Rule[Name] : Otherwise;
type IsOn<Rule, Name> = true extends Option<Rule, Name> ? true : false;
type Elements<List> = List extends readonly (infer Element)[] ? Element : never;

type AllHave<Rules, Name> = false extends (Rules extends unknown ? IsOn<Expanded<Rules>, Name> : never)
  ? false
  : true;

/** TypeScript 5.4 fails `Rule extends { type: string }` for an inline rule with more keys, but not for a copy. */
type Copy<Rule> = { [Key in keyof Rule]: Rule[Key] };

/** Any of the four ways to write a rule, as a rule object. */
type Expanded<Written, Rule = Copy<Written>> = Rule extends string
  ? Shorthand<Rule>
  : Rule extends readonly (infer Member)[]
    ? {
        type: "multi";
        rules: Rule;
        optional: AllHave<Member, "optional">;
        nullable: AllHave<Member, "nullable">;
      }
    : Rule extends { $$type: infer Text }
      ? Override<{ props: Omit<Rule, "$$type"> }, Shorthand<Text>>
      : Rule;

/** Adds what `convert: true` lets a caller send. */
type Converted<Rule, View, Type, Wider> = [View, IsOn<Rule, "convert">] extends ["input", true]
  ? Type | Wider
  : Type;

type Text<Rule> = Rule extends { enum: infer Values }
  ? Elements<Values> | (Rule extends { empty: true } ? "" : never)
  : string;

type Item<Rule, View extends Side> = Rule extends { enum: infer Values }
  ? Elements<Values>
  : Rule extends { items: infer Items }
    ? Value<Items, View>
    : unknown;

type Tuple<Items, View extends Side> = { -readonly [Index in keyof Items]: Value<Items[Index], View> };

type Dictionary<Key, Entry> = string extends Key
  ? { [key: string]: Entry }
  : { [Name in Key & string]?: Entry };

type Members<Rules, View extends Side> = Rules extends unknown ? Present<Expanded<Rules>, View, {}> : never;

/** The value that passes a rule's own check, by the rule's `type`. */
interface Checked<Rule, View extends Side, Siblings> {
  any: {};
  string: Converted<Rule, View, Text<Rule>, {}>;
  email: string;
  url: string;
  uuid: string;
  mac: string;
  luhn: string;
  currency: string;
  number: Converted<Rule, View, Option<Rule, "equal", number>, string | boolean | Date>;
  boolean: Converted<Rule, View, boolean, 0 | 1 | "0" | "1" | "true" | "false" | "on" | "off">;
  date: Converted<Rule, View, Date, string | number>;
  function: (...args: any[]) => any;
  class: Rule extends { instanceOf: { prototype: infer Instance } } ? Instance : object;
  enum: NonNullable<Elements<Option<Rule, "values">>>;
  equal: Rule extends { field: infer Field extends keyof Siblings }
    ? Present<Expanded<Siblings[Field]>, View, {}>
    : Option<Rule, "value", {}>;
  forbidden: [View, IsOn<Rule, "remove">] extends ["input", true] ? unknown : never;
  array: Converted<Rule, View, Item<Rule, View>[], Item<Rule, View>>;
  tuple: Rule extends { items: infer Items }
    ? Tuple<Items, View> | (Rule extends { empty: false } ? never : [])
    : unknown[];
  object: Rule extends { properties: infer Rules }
    ? Properties<Rules, View>
    : Rule extends { props: infer Rules }
      ? Properties<Rules, View>
      : Record<string, any>;
  record: Dictionary<Text<Expanded<Option<Rule, "key">>>, Value<Option<Rule, "value", "any">, View>>;
  multi: Members<Elements<Option<Rule, "rules">>, View>;
  objectID: [View, Rule] extends ["output", { convert: "hexString" }]
    ? string
    : Rule extends { ObjectID: { prototype: infer Id } }
      ? Id | ([View, Rule] extends ["output", { convert: true }] ? never : string)
      : {};
}

type BuiltIn<Rule, View extends Side, Siblings> = Rule extends {
  type: infer Type extends keyof Checked<{}, View, {}>;
}
  ? Checked<Rule, View, Siblings>[Type]
  : unknown;

/** From Moleculer 0.15 on, what a custom function returns replaces the value. */
type Present<Rule, View extends Side, Siblings> = [View, Rule] extends [
  "output",
  { custom: (...args: any) => infer Result } | { type: "custom"; check: (...args: any) => infer Result },
]
  ? ByMoleculerVersion<BuiltIn<Rule, View, Siblings>, Awaited<Result>>
  : BuiltIn<Rule, View, Siblings>;

type Writable<Type> = Type extends object ? { -readonly [Key in keyof Type]: Writable<Type[Key]> } : Type;

/** A default is not validated, and one that is not a function goes through JSON. */
type DefaultValue<Given> = Given extends (...args: any) => infer Result
  ? Result
  : Given extends Date
    ? string
    : Writable<Given>;

type WithDefault<Type, Default> = [Default] extends [Type]
  ? Type
  : [Default] extends [Partial<Type> & object]
    ? Partial<Type>
    : Type | Default;

type Slot<Rule, View extends Side, Siblings, Type = Present<Rule, View, Siblings>> = Rule extends {
  default: infer Given extends {};
}
  ? View extends "input"
    ? { type: Type | null | undefined; optional: true }
    : {
        type: WithDefault<Type, DefaultValue<Given>> | (true extends IsOn<Rule, "nullable"> ? null : never);
        optional: false;
      }
  : true extends IsOn<Rule, "optional"> | (Rule extends { type: "forbidden" } ? true : false)
    ? { type: Type | null | undefined; optional: true }
    : { type: Type | (true extends IsOn<Rule, "nullable"> ? null : never); optional: false };

type Value<Rule, View extends Side> =
  Slot<Expanded<Rule>, View, {}> extends { type: infer Type } ? Type : never;

/** Only `equal` looks at its siblings. Without them, `"string"` is worked out once for the whole project. */
type SlotAmong<Rule, View extends Side, Rules> = Slot<
  Rule,
  View,
  Rule extends { field: unknown } ? Rules : {}
>;

type WithoutOptions<Rules> = keyof Rules & `$$${string}` extends never
  ? Rules
  : Without<Rules, `$$${string}`>;

type Properties<Rules, View extends Side, Fields = WithoutOptions<Rules>> = FromSlots<{
  [Key in keyof Fields]: SlotAmong<Expanded<Fields[Key]>, View, Rules>;
}>;

/**
 * The input or output of fastest-validator params. A conversion of the root value itself never reaches the
 * handler, so there the handler sees what the caller may send.
 */
export type FastestType<Rules, View extends Side> =
  Copy<Rules> extends readonly unknown[] | { $$root: true }
    ? Root<Expanded<Rules>, View>
    : Properties<Rules, View>;

type Root<Rule, View extends Side> = Rule extends { type: "multi"; rules: readonly (infer Member)[] }
  ? Root<Expanded<Member>, View>
  : Rule extends { type: "array"; convert: true }
    ? Item<Rule, View>[] | Item<Rule, "input">
    : BuiltIn<Rule, Rule extends { convert: true } ? "input" : View, {}>;
