export type { ActionContract, EventContract, Model, ServiceContract } from "./contracts/model";
export type { Shape } from "./contracts/shape";
export { type GenerateResult, generate } from "./generate";
export type { GenerateOptions } from "./load/generate-options";

export { type Diagnostic, GenerateError, type Place } from "./support/diagnostics";
