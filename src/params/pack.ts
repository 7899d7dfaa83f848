import type { StandardSchema } from "../../types/define/standard-schema";
import { type Header, headerKey, headerOf, sealField, sealHeader, unseal } from "./sealed";

export type Fields = Record<string, StandardSchema>;

/** Whether a value is a Standard Schema. Some libraries make theirs as functions. */
export function isSchema(value: unknown): value is StandardSchema {
  const isObject = typeof value === "function" || (typeof value === "object" && value !== null);
  return isObject && "~standard" in value;
}

export function pack(header: Header, fields: Fields = {}): Record<string, unknown> {
  const sealed = Object.entries(fields).map(([key, field]) => [key, sealField(field)]);
  return Object.fromEntries([[headerKey, sealHeader(header)], ...sealed]);
}

/** The schemas among an object's values, unsealed. */
export function fieldsOf(params: object): Fields {
  const fields = Object.entries(params).filter(([, value]) => isSchema(value));
  return Object.fromEntries(fields.map(([key, value]) => [key, unseal(value) ?? value]));
}

/** The first key that holds something other than a schema. */
export function strayKey(params: object): string | undefined {
  return Object.entries(params).find(([key, value]) => key !== headerKey && !isSchema(value))?.[0];
}

/**
 * Turns `params` as written into a form that survives Moleculer's clone and merge. Rules for
 * fastest-validator come back as they are.
 */
export function packParams(params: any, place: string): unknown {
  if (isSchema(params)) return pack({ whole: unseal(params) ?? params });
  if (typeof params !== "object" || params === null) return params;
  if (headerOf(params.schema)) return params.schema;
  const header = headerOf(params);
  const fields = fieldsOf(params);
  if (!header && Object.keys(fields).length === 0) return params;
  const stray = strayKey(params);
  if (stray !== undefined) {
    throw new TypeError(
      `The params of ${place} are Zod's, but "${stray}" is not a Zod schema. Write all fields with Zod, or all as fastest-validator rules.`,
    );
  }
  // After a merge, fields beside a whole schema would pass for a mixin's, so they move into the header.
  return header?.whole
    ? pack({ ...header, added: { ...header.added, ...fields } })
    : pack(header ?? {}, fields);
}
