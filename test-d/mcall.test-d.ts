import type { Dynamic, MCall } from "moleculer-contracts";
import { expectType } from "tsd";
import type { Actions, Database, Order, User } from "./support/shop";

declare const mcall: MCall<Actions>;
declare const ids: string[];
declare const settled: boolean;
const user = { action: "v1.users.get", params: { id: "1" } } as const;

expectType<Promise<[User, Order, "pong"]>>(
  mcall([user, { action: "orders.get", params: { id: 1 }, options: { timeout: 1 } }, { action: "ping" }]),
);
expectType<Promise<{ user: User; order: Order }>>(
  mcall({ user, order: { action: "orders.get", params: { id: 1 } } }),
);
expectType<Promise<[PromiseSettledResult<User>, PromiseSettledResult<"pong">]>>(
  mcall([user, { action: "ping" }], { settled: true, timeout: 1 }),
);
expectType<Promise<{ user?: User; ping?: "pong" }>>(
  mcall({ user, ping: { action: "ping" } }, { settled: true }),
);
expectType<Promise<[User]>>(mcall([user], { settled: false }));
expectType<Promise<[User] | [PromiseSettledResult<User>]>>(mcall([user], { settled }));
expectType<Promise<[unknown, unknown]>>(
  mcall([{ action: "x" as Dynamic, params: 1 }, { action: "billing.pay" }]),
);
expectType<Promise<[]>>(mcall([]));

// Lists built at run time.
expectType<Promise<User[]>>(mcall(ids.map((id) => ({ action: "v1.users.get", params: { id } }))));
const prepared = ids.map((id) => ({ action: "v1.users.get" as const, params: { id } }));
expectType<Promise<PromiseSettledResult<User>[]>>(mcall(prepared, { settled: true }));
const pair = [user, { action: "ping" }] as const;
expectType<Promise<[User, "pong"]>>(mcall(pair));

// @ts-expect-error misspelt
mcall([user, { action: "pign" }]);
// @ts-expect-error no params
mcall([{ action: "orders.get" }]);
// @ts-expect-error the params of its neighbour
mcall({ user, order: { action: "orders.get", params: { id: "1" } } });
// @ts-expect-error a misspelt optional key
mcall([{ action: "v1.users.get", params: { id: "1", withOrder: true } }]);
// @ts-expect-error a mistyped key in a list
mcall(ids.map((id) => ({ action: "orders.get", params: { id } })));
// @ts-expect-error not a list of calls
mcall("ping");

declare const loose: MCall<{}>;
expectType<Promise<User[]>>(loose<User>([{ action: "any.name", params: {} }]));

// Params choose each result.
declare const database: MCall<Database>;
expectType<Promise<[Order, Order[], Order[]]>>(
  database([
    { action: "tags.get", params: { id: "7" } },
    { action: "tags.get", params: { id: ["7"] } },
    { action: "tags.find" },
  ]),
);
expectType<Promise<{ byId?: Record<string, Order> }>>(
  database({ byId: { action: "tags.get", params: { id: ["7"], mapping: true } } }, { settled: true }),
);
expectType<Promise<Order[]>>(database(["1", "2"].map((id) => ({ action: "tags.get", params: { id } }))));
// @ts-expect-error a misspelt optional key
database([{ action: "tags.get", params: { id: "7", maping: true } }]);
