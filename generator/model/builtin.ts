import type { Warn } from "../diagnostics";
import type { ObjectValue, Origin } from "../evaluate/value";
import type { Declarations, Shape } from "./shape";

/**
 * A part of a package's mixin that is known without reading the package. As `params` it gives the params;
 * as a handler or a method, the awaited result.
 */
export interface Builtin extends Origin {
  kind: "builtin";
  shape(service: BuiltinHost): Shape;
}

/** The service that a builtin ended up in, after all mixins were merged. */
export interface BuiltinHost {
  name: string;
  fullName: string;
  settings: ObjectValue;
  /** Named types, such as the entity, may be added here. */
  declarations: Declarations;
  warn: Warn;
}
