import type { Received, Receiver } from "./receiver";

type KeysOfEach<Mappings> = Mappings extends unknown ? keyof Mappings : never;

type Receivers<Mappings, Key> = Mappings extends unknown
  ? Key extends keyof Mappings
    ? Receiver<Mappings[Key]>
    : never
  : never;

/**
 * Intersects mappings key by key: `{ a: X } | { a: Y; b: Z }` gives `{ a: X & Y; b: Z }`.
 * Intersecting them whole would let one disagreement (`null` against an object) reduce all to `never`.
 */
export type Merged<Mappings> = {
  [Key in KeysOfEach<Mappings>]: Received<Receivers<Mappings, Key>>;
};
