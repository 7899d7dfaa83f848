import type { Flatten } from "./flatten";

/** A field: its type, and whether its key may be left out. */
export interface Slot<Type = unknown, IsOptional = unknown> {
  type: Type;
  optional: IsOptional;
}

/** Builds an object from `{ key: { type, optional } }`, with its keys in their written order. */
export type FromSlots<Slots extends { [Key in keyof Slots]: Slot }> = Flatten<
  { -readonly [Key in keyof Slots]?: unknown } & {
    -readonly [Key in keyof Slots as Slots[Key]["optional"] extends true ? never : Key]: Slots[Key]["type"];
  } & {
    -readonly [Key in keyof Slots as Slots[Key]["optional"] extends true ? Key : never]?: Slots[Key]["type"];
  }
>;
