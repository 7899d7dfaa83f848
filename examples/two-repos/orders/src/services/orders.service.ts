import { Errors } from "moleculer";
import { type ActionResult, defineService } from "moleculer-contracts";

interface Order {
  id: number;
  /** As the catalog described it when the order was placed. */
  product: NonNullable<ActionResult<"v1.products.get">>;
  quantity: number;
  total: number;
}

const orders: Order[] = [];

export default defineService({
  name: "orders",
  dependencies: ["v1.products"],
  emits: { "order.placed": { id: "number" } },
  actions: {
    /** Orders a product from the catalog. */
    place: {
      params: { sku: "string", quantity: "number|integer|positive|default:1" },
      async handler(ctx) {
        const { sku, quantity } = ctx.params;
        // Typed by catalog.gen.ts, from the other repository.
        const product = await ctx.call("v1.products.get", { sku });
        if (!product)
          throw new Errors.MoleculerClientError(`No product is called ${sku}.`, 404, "NO_PRODUCT");
        const order: Order = { id: orders.length + 1, product, quantity, total: product.price * quantity };
        orders.push(order);
        await ctx.emit("order.placed", { id: order.id });
        return { id: order.id, total: order.total };
      },
    },
    get: {
      params: { id: "number" },
      handler: (ctx) => orders.find((order) => order.id === ctx.params.id) ?? null,
    },
  },
});
