import type { Flatten } from "./flatten";

type Opaque = Function | Date | RegExp | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;

type MergeLists<Winner, Loser> = Winner extends readonly [infer First, ...infer Rest]
  ? Loser extends readonly [infer Other, ...infer Others]
    ? [DeepMerge<First, Other>, ...Extract<MergeLists<Rest, Others>, readonly unknown[]>]
    : Winner
  : Winner extends readonly []
    ? Loser
    : Winner;

/** Lodash's `defaultsDeep`, by which Moleculer merges settings and params: lists merge by index. */
export type DeepMerge<Winner, Loser> = [Winner, Loser] extends [object, object]
  ? [Winner, Loser] extends [readonly unknown[], readonly unknown[]]
    ? MergeLists<Winner, Loser>
    : [Extract<Winner | Loser, Opaque | readonly unknown[]>] extends [never]
      ? Flatten<
          {
            [Key in keyof Winner]: Key extends keyof Loser ? DeepMerge<Winner[Key], Loser[Key]> : Winner[Key];
          } & {
            [Key in keyof Loser as Key extends keyof Winner ? never : Key]: Loser[Key];
          }
        >
      : Winner
  : Winner;

/** One level only: the winner's members stand whole. */
export type Override<Winner, Loser> = Flatten<
  Winner & { [Key in keyof Loser as Key extends keyof Winner ? never : Key]: Loser[Key] }
>;
