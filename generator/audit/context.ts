import type { Inference } from "../infer/inference";
import type { ts } from "../load/compiler";
import type { Catalog } from "./catalog";
import type { Obstacle, Remark } from "./findings";
import type { Receivers } from "./handlers/callees";

/** What every check can look at. */
export interface Scene {
  inference: Inference;
  files: ts.SourceFile[];
  catalog: Catalog;
  receivers: Receivers;
  /** The event patterns that are listened to from code. */
  subscriptions: string[];
}

/** What became of one call site. */
export interface Verdict {
  remarks: Remark[];
  obstacle?: Obstacle | undefined;
  /** Something asks for certain params, and those given are of no known type. */
  hasUntypedParams?: boolean;
}
