import { defineService } from "moleculer-contracts";
import ApiGateway from "moleculer-web";

export default defineService({
  name: "api",
  mixins: [ApiGateway],
  settings: {
    ip: "127.0.0.1",
    port: 0,
    openapi: { info: { title: "Notes", version: "1.0.0" } },
    routes: [
      {
        path: "/api",
        aliases: { "GET notes": "notes.list", "GET notes/:id": "notes.get", "POST notes": "notes.create" },
      },
    ],
  },
});
