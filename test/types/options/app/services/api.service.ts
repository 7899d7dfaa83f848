import { type Dynamic, defineService } from "moleculer-contracts";
import ApiGateway from "moleculer-web";

export default defineService({
  name: "api",
  mixins: [ApiGateway],
  dependencies: ["health", { name: "users", version: [1] }],
  settings: {
    ip: "127.0.0.1",
    port: 0,
    routes: [
      {
        path: "/aliased",
        aliases: {
          "GET ping": "ping",
          "REST users": { action: "v1.users", only: ["get", "list"] },
          "GET sync": "v1.users.sync" as Dynamic,
        },
      },
      { path: "/masked", whitelist: ["v1.users.l*"] },
      { path: "/shallow", whitelist: ["v1.*" as Dynamic] },
    ],
  },
});
