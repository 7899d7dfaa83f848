import type Moleculer from "moleculer";
import type { Meta } from "../mappings";
import type { IsEmpty, Without } from "./basics";

/** The meta that a caller may add: anything, until the open `Meta` has a member. */
export type PassedMeta<OwnMeta> =
  IsEmpty<Meta> extends true ? Record<string, any> : Partial<Meta> & Partial<OwnMeta>;

/** Moleculer's calling options, with `meta` checked. */
export interface CallingOptions<OwnMeta = {}> extends Without<Moleculer.CallingOptions, "meta"> {
  meta?: PassedMeta<OwnMeta>;
}
