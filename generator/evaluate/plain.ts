/** Stands in plain data for something that has no plain form, or that could not be read statically. */
export class Opaque {
  constructor(
    readonly kind: "function" | "regexp" | "unknown",
    /** For a global or a package's export, its path: `Date`, `Buffer`, `ObjectId`. */
    readonly name?: string,
    /** For a regular expression that is written as a literal, its source. */
    readonly pattern?: string,
  ) {}
}

/** Set on a plain object or array that has further keys or items, which could not be read. */
export const incomplete = Symbol("incomplete");

export function isIncomplete(data: object): boolean {
  return incomplete in data;
}
