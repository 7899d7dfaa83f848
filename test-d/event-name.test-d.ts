import type { EventName } from "moleculer-contracts";
import { expectAssignable, expectType } from "tsd";
import type { Events } from "./support/shop";

declare const name: <Mapping>() => Exclude<EventName<Mapping>, `$${string}`>;

expectType<"a.b" | "c">(name<{ "a.b": 1; c: 2; "**": unknown }>());
expectType<string>(name<{}>());
expectAssignable<EventName<Events>[]>(["user.created", "cache.clean.users", "$node.connected"]);
// @ts-expect-error misspelt
expectAssignable<EventName<Events>>("user.creatd");
