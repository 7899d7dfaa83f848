import { defineService } from "moleculer-contracts";
import { ZodParams } from "moleculer-contracts/zod";
import { z } from "zod";

const line = z.object({ sku: z.string(), quantity: z.number().int().positive().default(1) });

let lastId = 0;

export default defineService({
  name: "orders",
  version: 1,
  emits: {
    "order.placed": z.object({ id: z.number(), lines: z.array(line.extend({ quantity: z.number() })) }),
  },
  actions: {
    /** Prices an order and places it. */
    place: {
      params: new ZodParams({ lines: z.array(line).min(1) }),
      async handler(ctx) {
        const lines = await Promise.all(
          ctx.params.lines.map(async ({ sku, quantity }) => {
            const { title, price } = await ctx.call("products.get", { sku });
            return { sku, quantity, title, cost: price * quantity };
          }),
        );
        const id = ++lastId;
        await ctx.emit("order.placed", { id, lines });
        return { id, lines, total: lines.reduce((sum, { cost }) => sum + cost, 0) };
      },
    },
  },
});
