import type { Flatten } from "./flatten";

type TypeOf<Slot> = Slot extends { type: infer Type } ? Type : never;

/** Builds an object from `{ key: { type, optional } }`, with its keys in their written order. */
export type FromSlots<Slots> = Flatten<
  { -readonly [Key in keyof Slots]?: unknown } & {
    -readonly [Key in keyof Slots as Slots[Key] extends { optional: true } ? never : Key]: TypeOf<Slots[Key]>;
  } & {
    -readonly [Key in keyof Slots as Slots[Key] extends { optional: true } ? Key : never]?: TypeOf<
      Slots[Key]
    >;
  }
>;
