import type { TypeQueries } from "../checker/type-queries";
import type { Inputs } from "../infer/params/inputs";
import type { Results } from "../infer/results/results";
import type { ts } from "../load/compiler";
import type { ServiceDefinition } from "../services/definitions";
import type { Catalog } from "./catalog";
import type { Finding, UnjudgedReason } from "./findings";
import type { Callees } from "./handlers/callees";

/** What every check can look at. */
export interface AuditContext {
  types: TypeQueries;
  inputs: Inputs;
  results: Results;
  services: ServiceDefinition[];
  files: ts.SourceFile[];
  catalog: Catalog;
  callees: Callees;
  /** The event patterns that are listened to from code. */
  subscriptions: string[];
}

/** What became of one call site. */
export interface Verdict {
  findings: Finding[];
  unjudged?: UnjudgedReason | undefined;
  /** Something asks for certain params, and those given are of no known type. */
  hasUntypedParams?: boolean;
}
