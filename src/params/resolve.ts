import { type Fields, fieldsOf, isSchema } from "./pack";
import { type Header, headerKey, headerOf, unseal } from "./sealed";

export type Resolved = { rules: object } | { rules?: undefined; header: Header; fields: Fields };

/**
 * Reads params after Moleculer has merged them with its mixins'. The merge lists the winner's keys first,
 * so the first key tells which kind won, and what the other kinds left behind is dropped.
 */
export function resolveParams(params: any): Resolved {
  if (isSchema(params)) return { header: { whole: params }, fields: {} };
  if (headerOf(params.schema)) return resolveParams(params.schema);
  const isOurs = (key: string) => key === headerKey || isSchema(params[key]);
  const keys = Object.keys(params);
  if (Array.isArray(params) || !keys.some(isOurs)) return { rules: params };
  // Integer keys always come first, whoever gave them.
  const first = keys.find((key) => !/^\d+$/.test(key));
  if (first !== undefined && !isOurs(first)) {
    return { rules: Object.fromEntries(Object.entries(params).filter(([key]) => !isOurs(key))) };
  }
  const header = headerOf(params) ?? {};
  if (!header.whole) return { header, fields: fieldsOf(params) };
  const unsure = keys.find((key) => isSchema(params[key]) && !unseal(params[key]));
  if (unsure !== undefined) {
    throw new TypeError(`"${unsure}" stands beside a whole schema. Put it inside the ZodParams.`);
  }
  return { header, fields: {} };
}
