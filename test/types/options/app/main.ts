import { defineMiddleware, type GatewayRoute, ServiceBroker } from "moleculer-contracts";
import api from "./services/api.service";
import health from "./services/health.service";
import users from "./services/users.service";

// @ts-expect-error what the gateway refuses below
const _unpublished: GatewayRoute = { aliases: { "GET sync": "v1.users.sync" } };
// @ts-expect-error likewise
const _shallow: GatewayRoute = { whitelist: ["v1.*"] };

const seen: string[] = [];
const guard = defineMiddleware({
  localAction(next, { roles }) {
    if (!roles) return next;
    return async (ctx) => {
      if (!roles.includes(ctx.meta.user?.role ?? "")) throw new Error("Forbidden");
      ctx.locals.checkedBy = ctx.actionName;
      return next(ctx);
    };
  },
  localEvent: (next, event) => (ctx) => {
    if (ctx.eventName === "user.seen") seen.push(`event ${ctx.params.id} ${event.roles} ${ctx.event?.roles}`);
    return next(ctx);
  },
});
const trace = defineMiddleware((broker) => ({
  remoteAction: (next) => (ctx) => {
    if (ctx.actionName === "v1.users.get") seen.push(`${broker.nodeID} ${ctx.params.id}`);
    return next(ctx);
  },
}));

const node = (nodeID: string) =>
  new ServiceBroker({
    nodeID,
    logger: false,
    transporter: "Fake",
    cacher: "Memory",
    middlewares: [guard, trace],
  });

async function main() {
  const [first, second, client] = [node("first"), node("second"), node("client")];
  for (const broker of [first, second]) broker.createService(users);
  first.createService(health);
  const gateway: any = first.createService(api);
  await Promise.all([first, second, client].map((broker) => broker.start()));
  await client.waitForServices(["v1.users", "health"], 20_000, 10);
  while ((client.registry as any).getActionEndpoints("v1.users.where").count() < 2)
    await new Promise(setImmediate);

  const cached = (city: string, id: string, more: { page?: number; $cache?: boolean } = {}) =>
    first.call(
      "v1.users.cached",
      { filter: { city }, page: more.page },
      { meta: { user: { id }, $cache: more.$cache } },
    );
  const nodesFor = async (ids: string[]) =>
    new Set(await Promise.all(ids.map((id) => client.call("v1.users.where", { user: { id } })))).size;
  const get = async (path: string) => {
    const response = await fetch(`http://127.0.0.1:${gateway.server.address().port}${path}`);
    return response.ok ? response.json() : response.status;
  };

  const user: { id: string } = await client.call("v1.users.get", { id: "ann" });
  await first.emit("user.seen", { id: "bob" });
  const report = {
    cache: [
      await cached("Kaunas", "1"),
      await cached("Kaunas", "1"),
      await cached("Riga", "1"),
      await cached("Kaunas", "2"),
      await cached("Kaunas", "1", { $cache: false }),
      await cached("Kaunas", "1", { page: 1 }),
    ],
    shard: [
      await nodesFor(Array(20).fill("7")),
      await nodesFor(Array.from({ length: 40 }, (_, id) => `${id}`)),
    ],
    hooks: [user, await first.call("v1.users.renamed")],
    roles: [
      await first.call("v1.users.ban", {}, { meta: { user: { id: "1", role: "admin" } } }),
      await first.call("v1.users.ban").catch((error) => error.message),
    ],
    seen: [...seen],
    fallback: [
      await client.call("v1.users.fail", {}, { fallbackResponse: -1 }),
      await client.call("v1.users.fail", {}, { fallbackResponse: () => 0 }),
      await client.call("v1.users.fail", {}, { fallbackResponse: 0 }).catch((error) => error.message),
      await client.mcall([{ action: "v1.users.fail" }], { fallbackResponse: -2 }),
    ],
    aliases: await Promise.all(["ping", "users", "users/eve", "sync"].map((path) => get(`/aliased/${path}`))),
    whitelist: await Promise.all(
      ["/masked/v1/users/list", "/masked/ping", "/shallow/v1/users/list"].map(get),
    ),
  };
  console.log(JSON.stringify(report));
  await Promise.all([first, second, client].map((broker) => broker.stop()));
}

main();
