import type { Dynamic, Emit } from "moleculer-contracts";
import { expectType } from "tsd";
import type { Events, User } from "./support/shop";

declare const emit: Emit<Events>;
declare const user: User;
declare const text: string;

expectType<Promise<void>>(emit("user.created", user));
emit("user.created", user, ["mail"]);
emit("user.created", user, { groups: "mail", meta: { by: "me" } });
// @ts-expect-error misspelt, and `**` admits nothing
emit("user.creatd", user);
// @ts-expect-error nor does `*`
emit("tock");
// @ts-expect-error any string
emit(text);
// @ts-expect-error a missing key
emit("user.created", { id: "1" });
// @ts-expect-error a misspelt optional key
emit("order.touched", { when: 1 });
// @ts-expect-error a misspelt option
emit("user.created", user, { group: "mail" });

// The payload may be omitted only where a listener can take the null that then arrives.
emit("tick");
emit("tick", 1);
emit("stopped");
// @ts-expect-error no payload
emit("user.created");
// @ts-expect-error null has no optional fields
emit("order.touched");

// Wildcards admit what they match.
emit("cache.clean.users", { keys: [] });
emit(`cache.clean.${text}`, { keys: [] });
emit("audit.a.b.c");
emit("session.expired", { at: 1 });
emit(`${text}.expired`, { at: 1 });
emit("cache.clean.expired", { keys: [] });
// @ts-expect-error one level too deep
emit("cache.clean.v1.users", { keys: [] });
// @ts-expect-error the wildcard's payload
emit("cache.clean.users", { keys: 1 });
// @ts-expect-error two wildcards hear it, and the untyped one excuses nothing
emit("audit.expired", {});

declare const both: Emit<{ "a.b": { own: 1 }; "a.*": { shared: 2 } }>;
both("a.b", { own: 1, shared: 2 });
// @ts-expect-error the wildcard listener needs its field too
both("a.b", { own: 1 });

declare const either: "user.created" | "user.deleted";
emit(either, { ...user, hard: true });
// @ts-expect-error suits one only
emit(either, user);

emit(text as Dynamic, 1);
emit("$services.changed", { localService: true });

declare const loose: Emit<{}>;
expectType<Promise<void>>(loose<User>(text, user));
