type KeysOfEach<Mappings> = Mappings extends unknown ? keyof Mappings : never;

/** Puts each value in a parameter, where inference intersects them and leaves a union value whole. */
type Receivers<Mappings, Key> = Mappings extends unknown
  ? Key extends keyof Mappings
    ? (value: Mappings[Key]) => void
    : never
  : never;

/**
 * Intersects mappings key by key: `{ a: X } | { a: Y; b: Z }` gives `{ a: X & Y; b: Z }`.
 * Intersecting them whole would let one disagreement (`null` against an object) reduce all to `never`.
 */
export type Merged<Mappings> = {
  [Key in KeysOfEach<Mappings>]: Receivers<Mappings, Key> extends (value: infer Value) => void
    ? Value
    : never;
};
