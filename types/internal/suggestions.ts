/** `v1.users.gte` gives `v1.users.`. */
type Parent<Name> = Name extends `${infer Head}.${infer Tail}` ? `${Head}.${Parent<Tail>}` : "";

/**
 * Filtering `Known` at once would leave one pending test for each name, and every call would visit them.
 * The `infer` keeps the compiler from making them when it asks for this type's constraint.
 */
type Siblings<Name, Known> =
  "" extends Parent<Name>
    ? never
    : [Later<Name, Known>] extends [infer Names extends string]
      ? Extract<Names, `${Parent<Name>}${string}`>
      : never;

type LastPart<Name> = Name extends `${string}.${infer Tail}` ? LastPart<Tail> : Name & string;

/** The names that end alike, for a name whose service is misspelt. */
type Namesakes<Name, Known> =
  "" extends Parent<Name>
    ? never
    : [Later<Name, Known>] extends [infer Names extends string]
      ? Extract<Names, `${string}.${LastPart<Name>}`>
      : never;

/** `Everything` has an alias, which would hide the names from one who is looking for the right one. */
type Distant<Name, Known, Everything> = string extends Name
  ? Everything
  : [Namesakes<Name, Known>] extends [never]
    ? [Later<Name, Known>] extends [infer Names]
      ? Extract<Boxed<Names>["name"], string>
      : never
    : Namesakes<Name, Known>;

/** A union that is taken apart forgets the aliases of its parts. */
type Boxed<Names> = Names extends unknown ? { name: Names } : never;

/** Leaves a type alone until the name is at hand, and gives it with no alias to hide its members. */
type Later<Name, Type> = [Name] extends [never] ? Type : Type;

/**
 * What an error offers for an unknown name: the known names beside it, or else more distant ones. The last
 * member is `never` for such a name; it lets a wrapper pass on a name that is still a type parameter.
 */
export type Suggestions<Name, Known, Everything> = Later<
  Name,
  | ([Siblings<Name, Known>] extends [never] ? Distant<Name, Known, Everything> : Siblings<Name, Known>)
  | (Name & Later<Name, Known>)
>;
