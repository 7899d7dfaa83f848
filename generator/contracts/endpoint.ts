import type { Place } from "../support/diagnostics";

export type Json = Record<string, unknown>;

/** One method and path that a gateway serves. */
export interface Endpoint {
  /** In lower case. */
  method: string;
  /** With each variable in braces: `/api/users/{id}`. */
  path: string;
  gateway: string;
  /** Absent where a function of the project answers. */
  action: string | undefined;
  type: "call" | "multipart" | "stream";
  /** `any`: its alias takes every method. `name`: it has no alias, and is reached by the action's name. */
  reach: "alias" | "any" | "name";
  /** Otherwise the action gets `{ params, query, body }`. */
  mergesParams: boolean;
  /** The media types of the bodies that the route parses. */
  bodyTypes: string[];
  takesOneFile: boolean;
  /** It is served, but has `openapi: false`. */
  isHidden: boolean;
  /** What the route's own code may do. */
  changes: { params: boolean; result: boolean; errors: boolean };
  /** The statuses of a success. */
  statuses: string[];
  responseType: string | undefined;
  /** The keys whose validator takes more than their type says. */
  lenientKeys: Set<string>;
  /** The `openapi` keys of the action and the alias, the winner last. */
  overrides: Json[];
  place: Place;
}

export interface Gateways {
  endpoints: Endpoint[];
  names: string[];
  /** Each `settings.openapi`. */
  overrides: Json[];
}
