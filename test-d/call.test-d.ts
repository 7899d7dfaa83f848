import type Moleculer from "moleculer";
import type {
  ActionName,
  ActionParams,
  ActionResult,
  Call,
  Dynamic,
  UntypedService,
} from "moleculer-contracts";
import { expectType } from "tsd";
import type { Actions, Database, Order, Post, StoredPost, User } from "./support/shop";

declare const call: Call<Actions>;
declare const text: string;

// Either half of a name may hold dots, and a service may have no prefix.
expectType<Promise<User>>(call("v1.users.get", { id: "1" }));
expectType<Promise<void>>(call("v1.users.admin.ban", { id: "1", reason: "spam" }));
expectType<Promise<string>>(call("v1.about"));
expectType<Promise<"pong">>(call("ping"));
expectType<Promise<User>>(call("auth.login", { token: "t" }));
expectType<Promise<"not found">>(call("orders.404"));
expectType<Promise<Order>>(call("orders.get", { id: 1 }));
// @ts-expect-error misspelt
call("v1.users.gte", { id: "1" });
// @ts-expect-error no version
call("users.get", { id: "1" });
// @ts-expect-error a service, not an action
call("v1.users");
// @ts-expect-error a service with no action
call("idle.get");
// @ts-expect-error a member of every object
call("orders.toString");
// @ts-expect-error the unprefixed service has no dot either
call(".ping");
// @ts-expect-error any string
call(text);

// Params are required exactly when the action needs them.
expectType<Promise<User[]>>(call("v1.users.list"));
expectType<Promise<number>>(call("orders.count"));
expectType<Promise<boolean>>(call("orders.reset", { anything: 1 }));
expectType<Promise<string>>(call("v1.about", {}, { timeout: 1 }));
expectType<Promise<string>>(call("v1.about", undefined, { timeout: 1 }));
// @ts-expect-error no params
call("v1.users.get");
// @ts-expect-error undefined params
call("v1.users.get", undefined);
// @ts-expect-error a missing key
call("v1.users.get", {});
// @ts-expect-error a mistyped key
call("v1.users.get", { id: 1 });
// @ts-expect-error a misspelt optional key
call("v1.users.get", { id: "1", withOrder: true });
// @ts-expect-error null would lose the defaults
call("v1.users.list", null);
// @ts-expect-error takes none
call("v1.about", { id: 1 });
// @ts-expect-error only mcall settles
call("v1.about", {}, { settled: true });

// Unusual params and results.
expectType<Promise<"a" | "b">>(call("shapes.union", { kind: "b", b: 2 }));
expectType<Promise<string>>(call("shapes.array", ["a"]));
expectType<Promise<any>>(call("shapes.anything"));
expectType<Promise<unknown>>(call("shapes.unknown", 1));
expectType<Promise<null>>(call("shapes.open", { id: "1", more: 1 }));
expectType<Promise<never>>(call("shapes.fail"));
// @ts-expect-error half of each member
call("shapes.union", { kind: "a", b: 2 });
// @ts-expect-error omitted params arrive as an object
call("shapes.array");

// A union of names takes the params that suit them all.
declare const getOrBan: "v1.users.get" | "v1.users.admin.ban";
declare const getOrList: "v1.users.get" | "v1.users.list";
declare const getOrAnything: "v1.users.get" | "shapes.anything" | "billing.pay";
declare const getOrTypo: "v1.users.get" | "v1.users.gte";
expectType<Promise<User | void>>(call(getOrBan, { id: "1", reason: "spam" }));
// @ts-expect-error suits one only
call(getOrBan, { id: "1" });
// @ts-expect-error one needs params
call(getOrList);
// @ts-expect-error an untyped action does not excuse a typed one
call(getOrAnything, { id: 1 });
// @ts-expect-error one is misspelt
call(getOrTypo, { id: "1" });

// A name may be an enum's member.
declare enum Names {
  GetUser = "v1.users.get",
  GetOrder = "orders.get",
}
declare const either: Names;
expectType<Promise<Order>>(call(Names.GetOrder, { id: 1 }));
// @ts-expect-error suits one only
call(either, { id: 1 });

// Opting out.
expectType<Promise<unknown>>(call(text as Dynamic, { any: "thing" }));
expectType<Promise<unknown>>(call(text as Dynamic));
expectType<Promise<unknown>>(call("billing.invoices.pay", 1));
expectType<Promise<unknown>>(call(`billing.${text}`));
expectType<Promise<number>>(call("partial.known", { id: "1" }));
expectType<Promise<unknown>>(call("partial.other"));
// @ts-expect-error a known action of an open service stays exact
call("partial.known", { id: 1 });
// @ts-expect-error another service
call("billings.pay");

declare const openCall: Call<{ "": { ping: () => 1 } & UntypedService; a: { b: (params: { c: 1 }) => 2 } }>;
expectType<Promise<1>>(openCall("ping"));
expectType<Promise<2>>(openCall("a.b", { c: 1 }));
expectType<Promise<unknown>>(openCall("whatever"));

// The built-in service.
expectType<Promise<number>>(
  call("$node.health").then((health: Moleculer.NodeHealthStatus) => health.cpu.cores),
);
expectType<Promise<number>>(call("$node.health").then((health) => health.mem.free));
expectType<Promise<string[]>>(
  call("$node.actions", { onlyLocal: true }).then((rows) => rows.map((row) => row.name)),
);
// @ts-expect-error misspelt
call("$node.list", { withService: true });

// An empty mapping keeps Moleculer's signatures.
declare const loose: Call<{}>;
expectType<Promise<User>>(loose<User>(text));
expectType<Promise<User>>(loose<User, { id: 1 }>(text, { id: 1 }));

export async function annotated() {
  const user: User = await call("v1.users.get", { id: "1" });
  const guessed: User = await loose("any.name", { id: "1" });
  // @ts-expect-error the annotation is checked
  const order: Order = await call("v1.users.get", { id: "1" });
  // @ts-expect-error the result is no longer a type argument
  await call<User>("v1.users.list");
  return [user, guessed, order];
}

// Wrappers need no cast.
export const logged: Call<Actions> = (name, ...rest) => call(name, ...rest);
export const loggedOpen: typeof openCall = (name, ...rest) => openCall(name, ...rest);
export const loggedChoice: Call<Database> = async (name, ...rest) => {
  const result = await database(name, ...rest);
  expectType<boolean>(name.startsWith("tags."));
  return result;
};
export const unpacked: Call<Actions> = (name, ...rest) => {
  const [params, opts] = rest;
  const seen: unknown[] = rest;
  console.log(params, opts?.parentSpan, seen);
  expectType<0 | 1 | 2>(rest.length);
  return call(name, ...rest);
};
export function retry<Name extends ActionName<Actions>>(
  name: Name,
  params: ActionParams<Name, Actions>,
): Promise<ActionResult<Name, Actions>> {
  return call(name, params, { retries: 3 });
}

// Params choose the result.
declare const database: Call<Database>;
declare const flag: boolean;
declare const anything: any;
type AnyTags = Order | Order[] | Record<string, Order>;
expectType<Promise<Order>>(database("tags.get", { id: "7" }));
expectType<Promise<Order>>(database("tags.get", { id: text, mapping: false, note: "" }, { timeout: 1 }));
expectType<Promise<Order[]>>(database("tags.get", { id: ["7"] }));
expectType<Promise<Record<string, Order>>>(database("tags.get", { id: ["7"], mapping: true }));
expectType<Promise<AnyTags>>(database("tags.get", { id: "7", mapping: flag }));
expectType<Promise<AnyTags>>(database("tags.get", { id: flag ? "7" : ["7"] }));
expectType<Promise<AnyTags>>(database("tags.get", anything));
expectType<Promise<AnyTags>>(database<"tags.get">("tags.get", { id: ["7"] }));
expectType<AnyTags>({} as ActionResult<"tags.get", Database>);
expectType<Promise<Order[]>>(database("tags.find"));
expectType<Promise<Order[]>>(database("tags.find", { limit: 1 }));
expectType<Promise<Order[] | Record<string, Order>>>(database("tags.find", { mapping: "id" }));
expectType<Promise<Order | StoredPost | null>>(database(flag ? "tags.get" : "posts.get", { id: "7" }));
// @ts-expect-error a misspelt optional key
database("tags.get", { id: "7", maping: true });
// @ts-expect-error only an earlier signature does without an id
database("tags.get", { mapping: true });

// A field is populated where the call says so.
type WithAuthor = { id: string; author: User; editor?: string };
expectType<Promise<StoredPost | null>>(database("posts.get", { id: "7" }));
expectType<Promise<StoredPost | null>>(database("posts.get", { id: "7", populate: [] }));
expectType<Promise<WithAuthor | null>>(database("posts.get", { id: "7", populate: "author" }));
expectType<Promise<{ rows: WithAuthor[]; total: number }>>(database("posts.list", { populate: ["author"] }));
expectType<Promise<{ id: string; author: User; editor?: User } | null>>(
  database("posts.get", { id: "7", populate: ["editor", "author"] }),
);
expectType<Promise<{ id: string; author: string | User; editor?: string } | null>>(
  database("posts.get", { id: "7", populate: [] as "author"[] }),
);
expectType<Promise<Post | null>>(database("posts.get", { id: "7", populate: text }));
expectType<Promise<Post | null>>(database("posts.get", { id: "7", populate: "author editor" }));
expectType<Promise<Post | null>>(database("posts.get", { id: "7", populate: anything }));

// Where no result is known, an annotation is the caller's word, as it is in Moleculer.
export async function untyped() {
  const user: User = await call("billing.payer");
  const other: User = await call(text as Dynamic);
  // @ts-expect-error with no annotation it is unknown
  (await call("billing.payer")).name;
  return [user, other];
}
