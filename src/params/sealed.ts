// Moleculer deep-clones `params`, and deep-merges them with a mixin's. Cloning breaks a Zod 4 schema, and
// merging leaks one field's checks into another. Functions pass through both untouched, so schemas travel
// inside functions.
import type { StandardSchema } from "../../types/define/standard-schema";

/** The key, first in packed params, that says how to read the others. */
export const headerKey = "~params";

export interface Header {
  /** A schema for the whole value. Without one, the other keys are the fields of a Zod object. */
  whole?: StandardSchema;
  /** Fields that were spread beside a whole schema. */
  added?: Record<string, StandardSchema>;
  /** ZodParams' options. */
  options?: object;
}

// Registered, so that a mixin built on another copy of this package is still understood.
const content = Symbol.for("moleculer-contracts.sealed");

/** Marks a validator that understands sealed schemas. */
export const readsPackedParams = Symbol.for("moleculer-contracts.validator");

export const validatorAdvice =
  'Set `validator: new ZodValidator()` in the broker\'s options; import it from "moleculer-contracts/zod".';

export function sealHeader(header: Header): unknown {
  return Object.defineProperties(() => {}, {
    [content]: { value: header },
    // Only fastest-validator asks for this, taking the header for a rule.
    type: {
      get() {
        throw new TypeError(
          `The broker's validator cannot check Zod or Standard Schema params. ${validatorAdvice}`,
        );
      },
    },
  });
}

/** Seals a field. It still answers as the schema does, so `params.schema.id.optional()` works. */
export function sealField(field: object): unknown {
  return new Proxy(() => {}, {
    get(_, key) {
      if (key === content) return field;
      const member = Reflect.get(field, key);
      return typeof member === "function" && key !== "constructor" ? member.bind(field) : member;
    },
    has: (_, key) => key in field,
    set: () => true,
  });
}

/** What a sealed value holds; `undefined` for any other value. */
export function unseal<Content>(value: unknown): Content | undefined {
  return typeof value === "function" ? Reflect.get(value, content) : undefined;
}

export const headerOf = (params: any) => unseal<Header>(params?.[headerKey]);
