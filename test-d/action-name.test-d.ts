import type { ActionName } from "moleculer-contracts";
import { expectAssignable, expectType } from "tsd";
import type { Actions } from "./support/shop";

declare const name: <Mapping>() => Exclude<ActionName<Mapping>, `$node.${string}`>;

expectType<"v1.a.b" | "v1.a.c.d" | "e">(
  name<{ "v1.a": { b: () => 1; "c.d": () => 1 }; "": { e: () => 1 }; f: {} }>(),
);
expectType<string>(name<{}>());
expectAssignable<ActionName<Actions>[]>(["$node.list", "billing.pay", "partial.known", "orders.404"]);
// @ts-expect-error misspelt
expectAssignable<ActionName<Actions>>("orders.gte");
