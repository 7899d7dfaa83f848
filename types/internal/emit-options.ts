import type * as Moleculer from "moleculer";
import type { ByMoleculerVersion } from "./basics";
import type { PassedHeaders, PassedMeta } from "./calling-options";

interface SharedOptions<OwnMeta> {
  /** Sends the event to these groups alone. A service's group is its name, unless a listener sets one. */
  groups?: string | string[];
  meta?: PassedMeta<OwnMeta>;
  parentCtx?: Moleculer.Context;
  parentSpan?: Moleculer.CallingOptions["parentSpan"];
  requestID?: string;
  caller?: string;
  paramsCloning?: boolean;
}

/** The options of an emit, or its groups alone. In 0.15, `ctx.emit` throws on a lone group name. */
export type EmitOptions<OwnMeta> = ByMoleculerVersion<
  SharedOptions<OwnMeta> | string[] | string,
  (SharedOptions<OwnMeta> & { headers?: PassedHeaders; throwError?: boolean }) | string[]
>;
