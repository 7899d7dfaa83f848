import type { Merged } from "./internal/merged";

/**
 * One entry for each generated file, under a symbol of that file's own. Two files often share a key
 * (`api`, or an event that one emits and the other hears), which would clash in a plain `extends`.
 */
export interface GeneratedContracts {}

type Contracts = GeneratedContracts[keyof GeneratedContracts];

/**
 * The actions of every known service, by the service's full name. Add to it by augmentation.
 *
 * @example
 * declare module "moleculer-contracts" {
 *   interface ActionsMapping {
 *     "v1.users": { get: (params: { id: string }) => { name: string } };
 *   }
 * }
 */
export interface ActionsMapping extends Merged<Contracts["actions"]> {}

/**
 * The payload of every known event, by its name or by a listener's wildcard. Add to it by augmentation.
 *
 * @example
 * declare module "moleculer-contracts" {
 *   interface EventsMapping {
 *     "user.created": { id: string };
 *   }
 * }
 */
export interface EventsMapping extends Merged<Contracts["events"]> {}

/**
 * What every `ctx.meta` holds, and what a call may pass as `meta`. Add to it by augmentation.
 *
 * @example
 * declare module "moleculer-contracts" {
 *   interface Meta {
 *     userId?: string;
 *   }
 * }
 */
export interface Meta {}
