import type { RefinementCtx } from "zod";
import type { StandardSchema } from "../../types/define/standard-schema";

type Mask<Key extends PropertyKey> = { readonly [Masked in Key]?: boolean };

/** The options that only an object can have. */
export type ObjectOptions<Key extends PropertyKey = string> = {
  /** Makes every field optional, or those in the mask. */
  partial?: boolean | Mask<Key>;
  /** Makes every field required, or those in the mask. Applies after `partial` and `deepPartial`. */
  required?: boolean | Mask<Key>;
  /** Makes every field optional, in nested objects too. */
  deepPartial?: boolean;
  /** Removes undeclared keys. This is the default; when set, it overrides `passthrough` and `strict`. */
  strip?: boolean;
  /** Keeps undeclared keys. */
  passthrough?: boolean;
  /** The same as `passthrough`. */
  looseObject?: boolean;
  /** Rejects undeclared keys. */
  strict?: boolean;
  /** The same as `strict`. */
  strictObject?: boolean;
  /** Validates undeclared keys, and overrides the other rules for them. */
  catchall?: StandardSchema;
};

type RefineParams = {
  message?: string;
  error?: string | ((issue: any) => unknown);
  path?: readonly PropertyKey[];
  params?: object;
  abort?: boolean;
  fatal?: boolean;
  when?: (payload: any) => boolean;
};

export type RefineOptions<Value = any> = {
  /** Fails the params when it returns, or resolves to, a falsy value. */
  refine?:
    | ((value: Value) => unknown)
    | {
        validator: (value: Value) => unknown;
        params?: string | RefineParams | ((value: Value) => RefineParams);
      };
  /** Fails the params by adding issues. Runs before `refine`. */
  superRefine?: (value: Value, context: RefinementCtx) => unknown;
};

export type Options = ObjectOptions & RefineOptions;
