import type { ActionParams, Dynamic } from "moleculer-contracts";
import { expectType } from "tsd";
import type { Actions } from "./support/shop";

declare const value: <Type>() => Type;

expectType<{ id: number }>(value<ActionParams<"orders.get", Actions>>());
expectType<{ limit?: number }>(value<ActionParams<"v1.users.list", Actions>>());
expectType<object>(value<ActionParams<"orders.reset", Actions>>());
expectType<Record<string, never>>(value<ActionParams<"ping", Actions>>());
expectType<{ kind: "a"; a: 1 } | { kind: "b"; b: 2 }>(value<ActionParams<"shapes.union", Actions>>());
expectType<any>(value<ActionParams<"shapes.anything", Actions>>());
expectType<unknown>(value<ActionParams<"shapes.unknown", Actions>>());
expectType<any>(value<ActionParams<Dynamic, Actions>>());
expectType<any>(value<ActionParams<"any.name", {}>>());
// @ts-expect-error misspelt
export type Misspelt = ActionParams<"orders.gte", Actions>;
