import type { ActionResult } from "moleculer-contracts";
import { expectType } from "tsd";
import type { Actions, Order, User } from "./support/shop";

declare const value: <Type>() => [Type];

expectType<[Order]>(value<ActionResult<"orders.get", Actions>>());
expectType<[Order | User]>(value<ActionResult<"orders.get" | "v1.users.get", Actions>>());
expectType<[never]>(value<ActionResult<"shapes.fail", Actions>>());
expectType<[unknown]>(value<ActionResult<"billing.pay", Actions>>());
expectType<[unknown]>(value<ActionResult<"any.name", {}>>());
// @ts-expect-error misspelt
export type Misspelt = ActionResult<"orders.gte", Actions>;
