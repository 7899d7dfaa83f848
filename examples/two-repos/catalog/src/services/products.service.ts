import { defineService } from "moleculer-contracts";
import { ZodParams } from "moleculer-contracts/zod";
import { z } from "zod";

interface Product {
  sku: string;
  title: string;
  /** In cents. */
  price: number;
  stock: number;
}

const products: Product[] = [{ sku: "kettle", title: "Copper kettle", price: 4900, stock: 5 }];

export default defineService({
  name: "products",
  version: 1,
  actions: {
    /** Looks a product up by its stock-keeping unit. */
    get: {
      params: new ZodParams({ sku: z.string() }),
      handler: (ctx) => products.find((product) => product.sku === ctx.params.sku) ?? null,
    },
    /** Only this node may call it, so the contracts that other repositories get leave it out. */
    take: {
      visibility: "protected",
      params: new ZodParams({ sku: z.string(), quantity: z.number().int() }),
      handler(ctx) {
        const product = products.find(({ sku }) => sku === ctx.params.sku);
        if (product) product.stock -= ctx.params.quantity;
      },
    },
  },
  events: {
    "order.placed": {
      params: new ZodParams({ id: z.number() }),
      async handler(ctx) {
        console.log("order.placed", JSON.stringify(ctx.params));
        // A node's first event can arrive before its list of services does.
        await ctx.broker.waitForServices("orders");
        // Typed by orders.gen.ts, from the other repository.
        const order = await ctx.call("orders.get", { id: ctx.params.id });
        if (order) await ctx.call("v1.products.take", { sku: order.product.sku, quantity: order.quantity });
        console.log("orders.get", JSON.stringify(order));
      },
    },
  },
});
