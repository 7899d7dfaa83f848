import type {} from "@workspace/contracts";
import { defineService } from "moleculer-contracts";

export default defineService({
  name: "orders",
  actions: {
    label: {
      params: { userId: "string" },
      async handler(ctx) {
        const { name, role } = await ctx.call("users.get", { id: ctx.params.userId });
        return `For ${name}, ${role}`;
      },
    },
  },
});
