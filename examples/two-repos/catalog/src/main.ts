import { ServiceBroker } from "moleculer-contracts";
import { ZodValidator } from "moleculer-contracts/zod";
import products from "./services/products.service";
import { transporter } from "./transporter";

const broker = new ServiceBroker({
  nodeID: "catalog",
  namespace: process.env.NAMESPACE,
  transporter,
  validator: new ZodValidator(),
  logLevel: "warn",
});
broker.createService(products);
broker.start().then(() => console.log("The catalog is open."));
