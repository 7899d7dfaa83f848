import type { Merged } from "./internal/merged";

/**
 * One entry for each generated file, under a symbol of that file's own. Two files often share a key
 * (`api`, or an event that one emits and the other hears), which would clash in a plain `extends`.
 */
export interface GeneratedContracts {}

declare const copyId: unique symbol;

declare global {
  /**
   * The `GeneratedContracts` of each copy of this package. pnpm installs several where peers differ, and an
   * augmentation reaches only one of them.
   */
  interface MoleculerContractsCopies {
    [copyId]: GeneratedContracts;
  }
}

type ValueOf<Holder> = Holder extends unknown ? Holder[keyof Holder] : never;

type Contracts = ValueOf<ValueOf<MoleculerContractsCopies>>;

/** The names that generated files list under a further key. A file with none, or an older one, lacks the key. */
export type Recorded<Key extends "unpublished" | "unprefixed", Each = Contracts> =
  Each extends Record<Key, infer Names extends string> ? Names : never;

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

type ChannelsIn<Each> = Each extends { channels: infer Channels } ? Channels : never;

/**
 * The payload of every known channel of \@moleculer/channels. Add to it by augmentation.
 *
 * @example
 * declare module "moleculer-contracts" {
 *   interface ChannelsMapping {
 *     "order.placed": { id: string };
 *   }
 * }
 */
export interface ChannelsMapping extends Merged<ChannelsIn<Contracts>> {}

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

/**
 * What every `ctx.locals` holds. Add to it by augmentation.
 *
 * @example
 * declare module "moleculer-contracts" {
 *   interface Locals {
 *     startedAt?: number;
 *   }
 * }
 */
export interface Locals {}

/**
 * What every `ctx.headers` holds on Moleculer 0.15, and what a call may pass as `headers`. Add to it by
 * augmentation.
 *
 * @example
 * declare module "moleculer-contracts" {
 *   interface Headers {
 *     language?: string;
 *   }
 * }
 */
export interface Headers {}

/**
 * Options of your own that any action or listener may carry, for middlewares and hooks to read. Add to it by
 * augmentation.
 *
 * @example
 * declare module "moleculer-contracts" {
 *   interface ActionOptions {
 *     roles?: readonly ("admin" | "editor")[];
 *   }
 * }
 */
export interface ActionOptions {}
