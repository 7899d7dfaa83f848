import type * as Moleculer from "moleculer";

/**
 * The compiler erases type parameters to `any` when it compares our signatures with Moleculer's overloads.
 * The usual `0 extends 1 & Type` fails here: with `Type extends string`, it is reduced to false at once.
 */
export type IsErased<Type> = unknown extends Type ? true : false;

/**
 * `keyof`, remembered. The compiler rebuilds a bare `keyof` at each use, which makes checking quadratic
 * in the size of a mapping; it caches the result of a conditional type.
 */
export type Keys<Mapping> = Mapping extends unknown ? keyof Mapping : never;

/** `Type[Key]` where the compiler cannot prove that the key is there. */
export type Member<Type, Key> = Type[Key & keyof Type];

/** An empty mapping turns the checks off. */
export type IsEmpty<Mapping> = [Keys<Mapping>] extends [never] ? true : false;

/** `Omit` that keeps the named members of a type with an index signature, as many of 0.14's have. */
export type Without<Type, Dropped> = { [Key in keyof Type as Key extends Dropped ? never : Key]: Type[Key] };

/** Stops a union from absorbing the literals that a pattern covers, so that they still complete. */
export type Unabsorbing<Pattern> = Pattern & Record<never, never>;

/** Picks a type by the installed Moleculer: headers came with 0.15. */
export type ByMoleculerVersion<For14, For15> = "responseHeaders" extends keyof Moleculer.Context
  ? For15
  : For14;

/**
 * A conditional type loses its alias, and an intersection keeps it. So `Call<ActionsMapping>` shows in
 * hovers and in a consumer's declarations, where our internal types could not be named.
 */
export type KeepsItsName = object;

/**
 * A place from which to infer `Parameter`, that checks nothing: the compiler infers to both branches of a
 * conditional type. It also lets one value give two parameters, where `First & Second` would give neither.
 */
export type Inferring<Parameter, From = Parameter> = [Parameter] extends [unknown] ? unknown : From;
