export { type Diagnostic, GenerateError, type Place } from "./diagnostics";
export { generate } from "./generate";
export type { ActionContract, EventContract, Model, ServiceContract } from "./model/contracts";
export type { Shape } from "./model/shape";
export type { GenerateOptions, GenerateResult } from "./options";
