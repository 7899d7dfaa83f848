import { type Context, defineService } from "../../src";
import { exactly } from "./exactly";

defineService({
  name: "monitor",
  events: {
    "$node.*"(ctx) {
      if (ctx.eventName === "$node.connected") exactly<boolean>()(ctx.params.reconnected);
      // @ts-expect-error
      ctx.params.reconnected;
    },
    "$transporter.*": {
      group: "monitors",
      handler(ctx) {
        if (ctx.eventName === "$transporter.connected") exactly<{ wasReconnect: boolean }>()(ctx.params);
      },
    },
    "$broker.*": {
      params: { module: "string" },
      handler: (ctx) => exactly<{ module: string }>()(ctx.params),
    },
    "any.*": (ctx) => exactly<unknown>()(ctx.params),
    "$node.**": { handler: (ctx: Context<{ reconnected: boolean }>) => ctx.params.reconnected },
    // @ts-expect-error
    "$node.pong": { handler: (ctx: Context<{ reconnected: boolean }>) => ctx.params.reconnected },
  },
});
