import { Errors } from "moleculer";
import { defineService } from "moleculer-contracts";
import { ZodParams } from "moleculer-contracts/zod";
import { z } from "zod";

export interface Product {
  sku: string;
  title: string;
  /** In cents. */
  price: number;
  stock: number;
}

const products: Product[] = [
  { sku: "tea", title: "Green tea", price: 450, stock: 10 },
  { sku: "cup", title: "Clay cup", price: 1200, stock: 3 },
];

export default defineService({
  name: "products",
  methods: {
    find(sku: string) {
      const product = products.find((each) => each.sku === sku);
      if (!product) throw new Errors.MoleculerClientError(`There is no product "${sku}".`, 404, "NOT_FOUND");
      return product;
    },
  },
  actions: {
    /** Lists what is in stock. */
    list: {
      params: new ZodParams({ limit: z.number().int().positive().default(20) }),
      handler: (ctx) => products.filter(({ stock }) => stock > 0).slice(0, ctx.params.limit),
    },
    /** Looks a product up. */
    get: {
      params: new ZodParams({ sku: z.string() }),
      handler(ctx) {
        return this.find(ctx.params.sku);
      },
    },
  },
  events: {
    // The payload's type comes from the `emits` of the orders service.
    "order.placed"(ctx) {
      for (const { sku, quantity } of ctx.params.lines) this.find(sku).stock -= quantity;
    },
  },
});
