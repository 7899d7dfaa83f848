import { type Dynamic, defineService, type GatewayRoute } from "moleculer-contracts";
import ApiGateway from "moleculer-web";
import { exactly } from "./exactly";

defineService({
  name: "api",
  mixins: [ApiGateway],
  settings: {
    port: 0,
    routes: [
      {
        path: "/api",
        mappingPolicy: "restrict",
        whitelist: [
          "v1.users.*",
          "v1.**",
          "orders.count",
          "*.count",
          "**.list",
          "orders.c*",
          "billing.*",
          "$node.*",
          "**",
          /^x/,
        ],
        blacklist: ["v1.users.ban"],
        aliases: {
          "GET users/:id": "v1.users.get",
          "GET health": "$node.health",
          "POST pay": "billing.pay",
          "POST upload": "multipart:orders.count",
          "GET other": "other.get" as Dynamic,
          "GET guarded": [(_req, _res, next) => next(), "ping"],
          "PUT object": { type: "stream", action: "orders.count" },
          "GET own": (req, res) => res.end(req.url),
          "REST users": "v1.users",
          "REST people": { action: "v1.users", only: ["get", "list"] },
          "REST invoices": "billing",
          ping: "ping",
        },
        onBeforeCall(ctx) {
          exactly<string | undefined>()(ctx.meta.user?.id);
        },
      },
    ],
  },
});

defineService({
  name: "mistakes",
  mixins: [ApiGateway],
  settings: {
    routes: [
      // @ts-expect-error
      { aliases: { "GET users/:id": "v1.users.gte" } },
      // @ts-expect-error
      { whitelist: ["v1.usrs.*"] },
    ],
  },
});

// Without the gateway, `routes` is anybody's setting.
defineService({ name: "buses", settings: { routes: ["north"] } });

export const mistakes: GatewayRoute[] = [
  // @ts-expect-error it is not published
  { aliases: { "POST ban": "v1.users.ban" } },
  // @ts-expect-error
  { aliases: { "GET users": "v1.users" } },
  // @ts-expect-error
  { aliases: { users: "v1.users.lst" } },
  // @ts-expect-error
  { aliases: { "POST upload": "multipart:orders.cont" } },
  // @ts-expect-error
  { aliases: { "GET guarded": [() => {}, "pign"] } },
  // @ts-expect-error
  { aliases: { "PUT object": { action: "orders.cont" } } },
  // @ts-expect-error
  { aliases: { "REST users": "users" } },
  // @ts-expect-error it has none of the six actions
  { aliases: { "REST orders": "orders" } },
  // @ts-expect-error
  { aliases: { "REST users": { action: "v1.users", only: ["remove"] } } },
  // @ts-expect-error
  { whitelist: ["v1.users.ban"] },
  // @ts-expect-error none of its actions is published
  { whitelist: ["internal.*"] },
  // @ts-expect-error one star stops at a dot
  { whitelist: ["v1.*"] },
  // @ts-expect-error
  { blacklist: ["v1.users.bna"] },
];

export const unchecked: GatewayRoute<{}> = { whitelist: ["a.*"], aliases: { "GET a": "a.b", "REST c": "c" } };
