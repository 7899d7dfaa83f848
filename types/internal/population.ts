/** What a generated action says, under `~population`, of the entity in its result. */
interface Population {
  /** As the signatures name it: each field that can be populated is in either form. */
  entity: unknown;
  /** With no `populate` in the params. */
  usual: unknown;
  /** With nothing populated. */
  stored: unknown;
  /** The populated form of each such field. */
  populated: unknown;
}

type IsSame<Left, Right> =
  (<Any>() => Any extends Left ? 1 : 2) extends <Any>() => Any extends Right ? 1 : 2 ? true : false;

/** Swaps the entity wherever it stands: alone, or in a list, a map or a page. */
type Replaced<Result, Entity, Replacement> = Result extends object
  ? IsSame<Result, Entity> extends true
    ? Replacement
    : { [Key in keyof Result]: Replaced<Result[Key], Entity, Replacement> }
  : Result;

type Single<Name, All = Name> = Name extends unknown ? ([All] extends [Name] ? Name : never) : never;

/** Every name that a `populate` may hold. */
type Possible<Populate> = Populate extends readonly (infer Name)[] ? Name : Populate;

/** The names that it surely holds: a list of unknown length may be empty. */
type Certain<Populate> = [Populate] extends [readonly [infer First, ...infer Rest]]
  ? Single<First> | Certain<Rest>
  : [Populate] extends [string]
    ? Single<Populate>
    : never;

type Field<Type, Key> = Type[Key & keyof Type];

type WithPopulated<Known extends Population, Populate> = [Possible<Populate>] extends [never]
  ? Known["stored"]
  : [Possible<Populate>] extends [keyof Known["populated"] & keyof Known["stored"]]
    ? {
        [Key in keyof Known["stored"]]: Key extends Certain<Populate>
          ? Field<Known["populated"], Key>
          : Key extends Possible<Populate>
            ? Field<Known["entity"], Key>
            : Known["stored"][Key];
      }
    : Known["entity"];

type EntityFor<Known extends Population, Given> = Given extends { populate: infer Populate }
  ? 0 extends 1 & Populate
    ? Known["entity"]
    : WithPopulated<Known, Populate>
  : "populate" extends keyof Given
    ? Known["entity"]
    : Known["usual"];

/** A database action's result, with the entity as the params' `populate` makes it. */
export type Populated<Result, Action, Given> = "~population" extends keyof Action
  ? NonNullable<Action["~population"]> extends infer Known extends Population
    ? Replaced<Result, Known["entity"], EntityFor<Known, Given>>
    : Result
  : Result;
