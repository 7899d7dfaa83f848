import { ServiceBroker } from "moleculer-contracts";
import { ZodValidator } from "moleculer-contracts/zod";
import orders from "./services/orders.service";
import products from "./services/products.service";

async function main() {
  const broker = new ServiceBroker({ logger: false, validator: new ZodValidator() });
  broker.createService(products);
  broker.createService(orders);
  await broker.start();

  const order = await broker.call("v1.orders.place", {
    lines: [{ sku: "tea", quantity: 2 }, { sku: "cup" }],
  });
  console.log(`Order ${order.id} costs ${(order.total / 100).toFixed(2)}`);
  for (const { title, stock } of await broker.call("products.list")) console.log(`${title}: ${stock} left`);

  // @ts-expect-error: the compiler refuses a quantity in words, and so does the broker.
  const refused = broker.call("v1.orders.place", { lines: [{ sku: "tea", quantity: "two" }] });
  await refused.catch((error) => console.log(`Refused: ${error.data[0].field}`));
  await broker.stop();
}

main();
