import { ServiceBroker } from "moleculer-contracts";
import orders from "./services/orders.service";
import { transporter } from "./transporter";

const broker = new ServiceBroker({
  nodeID: "orders",
  namespace: process.env.NAMESPACE,
  transporter,
  logLevel: "warn",
});
broker.createService(orders);

broker.start().then(async () => {
  const product = await broker.call("v1.products.get", { sku: "kettle" });
  console.log("v1.products.get", JSON.stringify(product));
  const receipt = await broker.call("orders.place", { sku: "kettle", quantity: 2 });
  console.log("orders.place", JSON.stringify(receipt));
});
