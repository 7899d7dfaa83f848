import type { Mistake } from "../internal/mistake";
import type { Matches } from "../internal/wildcard";
import type { ActionHooks } from "./hooks";
import type { DeclaredResult, ParamsType } from "./params-type";
import type { Layers, Outlined, Part, ResultOf } from "./traits";

type Alternatives<Key> = Key extends `${infer First}|${infer Rest}` ? First | Alternatives<Rest> : Key;

type Matching<Pattern, Names, Action = keyof Names> = Action extends keyof Names
  ? true extends Matches<Names[Action], Pattern>
    ? Action
    : never
  : never;

/** The actions that a hook's key stands for: `get`, `get|list`, `create*`. A lone `*` passes dots too. */
type Hooked<Key, Names> = Key extends "*" ? keyof Names : Matching<Alternatives<Key>, Names>;

type Literal<Name, Otherwise> = [Name] extends [never]
  ? Otherwise
  : [Name] extends [string]
    ? string extends Name
      ? Otherwise
      : Name
    : Otherwise;

export interface KnownActions {
  /** By key, the name that hooks know each action by: its own `name`, or else the key. */
  names: unknown;
  ownKeys: unknown;
  outlines: unknown;
  inherited: unknown;
  /** The service's `actions`, if they stand above its hooks. */
  seen: unknown;
  /** Whether there may be others: a mixin's hooks may be meant for a service, and an untyped mixin may bring any. */
  isOpen: boolean;
}

/** What a definition's hooks can tell of its actions. */
export interface HookedActions<Keys extends PropertyKey, Outlines, Others, Seen, IsMixin> {
  names: {
    [Key in Keys | keyof Part<Others, "actions">]: Literal<
      Outlined<Outlines, Key, "name">,
      Literal<Part<Part<Part<Others, "actions">, Key>, "name">, `${Key & (string | number)}`>
    >;
  };
  ownKeys: Keys;
  outlines: Outlines;
  inherited: Part<Others, "actions">;
  seen: Seen;
  isOpen: true extends IsMixin | Part<Others, "open"> ? true : false;
}

/** Stands for the actions that a key may match besides the known ones. */
type Unknown = null;

type Targets<Key, Known extends KnownActions, Found = Hooked<Key, Known["names"]>> = [Found] extends [never]
  ? Unknown
  : Known["isOpen"] extends true
    ? [Alternatives<Key>] extends [Known["names"][keyof Known["names"]]]
      ? Found
      : Unknown
    : Found;

type LayersOf<Known extends KnownActions, Name> = Layers<Known["outlines"], Known["inherited"], Name>;

/** `any` without a schema, so that a hook needs no annotation. */
type ParamsOf<Known extends KnownActions, Name> = Name extends Unknown
  ? any
  : ParamsType<LayersOf<Known, Name>, "output", any>;

type PromisedBy<Known extends KnownActions, Name> = Name extends Unknown
  ? any
  : DeclaredResult<LayersOf<Known, Name>>;

type First<Results> = Results extends [infer Result, ...unknown[]] ? Result : any;

type InheritedResult<Known extends KnownActions, Name> = Extract<
  Part<Part<Known["inherited"], Name>, "result", []>,
  unknown[]
>;

type HandlerResult<Known extends KnownActions, Name> = Name extends keyof Known["seen"]
  ? First<[...ResultOf<Known["seen"][Name]>, ...InheritedResult<Known, Name>]>
  : Name extends Known["ownKeys"]
    ? any
    : First<InheritedResult<Known, Name>>;

/** What an `after` hook gets: unknown where another one may have replaced it. */
type GivenBy<Known extends KnownActions, Name, OtherKeys> = Name extends Unknown
  ? any
  : 0 extends 1 & PromisedBy<Known, Name>
    ? Name extends Hooked<OtherKeys, Known["names"]>
      ? any
      : HandlerResult<Known, Name>
    : PromisedBy<Known, Name>;

type HooksOf<This, Known extends KnownActions, Key, Keys> = ActionHooks<
  This,
  string extends Keys ? true : Known["isOpen"],
  ParamsOf<Known, Targets<Key, Known>>,
  PromisedBy<Known, Targets<Key, Known>>,
  GivenBy<Known, Targets<Key, Known>, Exclude<Keys, Key | "*">>
>;

type Stage = keyof ActionHooks<unknown, true, unknown, unknown>;

type Unmatched<Pattern, Names> = Pattern extends string
  ? string extends Pattern | keyof Names
    ? never
    : [Hooked<Pattern, Names>] extends [never]
      ? Exclude<Pattern, "*">
      : never
  : never;

/** Refuses a key of which a part matches no action, since the broker would never run that hook. */
type Refusal<Key, Known extends KnownActions> = Known["isOpen"] extends true
  ? never
  : [Unmatched<Alternatives<Key>, Known["names"]>] extends [never]
    ? never
    : Mistake<`This service has no action named ${Unmatched<Alternatives<Key>, Known["names"]>}.`>;

type Unless<Refused> = [Refused] extends [never] ? unknown : never;

/**
 * A service's hooks of one stage, each typed by the actions that its key stands for. It has to stand bare. Under
 * `NoInfer` it would miss the handlers' results, and in an intersection TypeScript 5.4 would not look into it.
 * A hook's own type must not be the branch of a condition either, for the first reason.
 */
export type StageHooks<This, Known extends KnownActions, At extends Stage, Keys extends PropertyKey> = {
  [Key in Keys]?: (HooksOf<This, Known, Key, Keys>[At] & Unless<Refusal<Key, Known>>) | Refusal<Key, Known>;
};
