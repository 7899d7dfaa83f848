type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** tsd's `expectType` for every compiler: only the very same type passes, so `any` cannot. */
export declare function exactly<Wanted>(): <Given>(
  given: Given,
  ...mismatch: Equal<Given, Wanted> extends true ? [] : [Given]
) => void;
