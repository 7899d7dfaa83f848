import { defineService } from "moleculer-contracts";

export default defineService({
  name: "health",
  settings: { $noServiceNamePrefix: true },
  actions: { ping: () => "pong" },
  events: { "user.seen": { params: { id: "string" }, roles: ["editor"], handler() {} } },
});
