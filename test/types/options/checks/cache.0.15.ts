import { type Context, defineAction } from "moleculer-contracts";
import { exactly } from "./exactly";

defineAction({
  params: { id: "string" },
  cache: {
    keys: ["@language"],
    keygen(action, _options, ctx) {
      exactly<{ id: string }>()(ctx.params);
      return action.name + ctx.params.id;
    },
  },
  handler() {},
});

// @ts-expect-error the Shard strategy reads no headers
defineAction({ strategy: "Shard", strategyOptions: { shardKey: "@language" }, handler() {} });

export function headers(ctx: Context) {
  exactly<string | undefined>()(ctx.headers.language);
  ctx.call("ping", {}, { headers: { language: "lt" } });
  // @ts-expect-error
  ctx.call("ping", {}, { headers: { langauge: "lt" } });
}
