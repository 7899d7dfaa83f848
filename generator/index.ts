export type { ActionContract, EventContract, Model, ServiceContract } from "./contracts/model";
export type { Shape } from "./contracts/shape";
export { generate } from "./generate";
export type { GenerateOptions } from "./load/generate-options";
export type { GenerateResult } from "./options";
export { type Diagnostic, GenerateError, type Place } from "./support/diagnostics";
