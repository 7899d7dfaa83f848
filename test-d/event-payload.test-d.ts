import type { EventPayload } from "moleculer-contracts";
import { expectType } from "tsd";
import type { Events, Order, User } from "./support/shop";

declare const value: <Type>() => [Type];
type Deleted = Events["user.deleted"];

expectType<[User]>(value<EventPayload<"user.created", Events>>());
expectType<[unknown]>(value<EventPayload<"tick", Events>>());
expectType<[null]>(value<EventPayload<"stopped", Events>>());
expectType<[User | Deleted]>(value<EventPayload<"user.*", Events>>());
expectType<[User | Deleted | { to: string }]>(value<EventPayload<"user.**", Events>>());
expectType<[User | Order]>(value<EventPayload<"*.created", Events>>());
expectType<[{ keys: string[] }]>(value<EventPayload<"cache.clean.users", Events>>());
expectType<[{ keys: string[] }]>(value<EventPayload<"cache.**", Events>>());
expectType<[never]>(value<EventPayload<"nobody.*", Events>>());
expectType<[{ localService: boolean }]>(value<EventPayload<"$services.changed", {}>>());
expectType<[unknown]>(value<EventPayload<"any.name", {}>>());
expectType<[unknown]>(value<EventPayload<"any.*", {}>>());

// A listener's own entry does not blur the events that it hears, unless it adds a payload.
expectType<[1 | 2]>(value<EventPayload<"a.*", { "a.b": 1; "a.c": 2; "a.*": unknown }>>());
expectType<[1 | 2]>(value<EventPayload<"a.*", { "a.b": 1; "a.c": 2; "a.*": any }>>());
expectType<[number]>(value<EventPayload<"a.*", { "a.b": 1; "a.*": number }>>());
// @ts-expect-error misspelt
export type Misspelt = EventPayload<"user.creatd", Events>;
