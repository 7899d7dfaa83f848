import users from "@workspace/users/users";
import { ServiceBroker } from "moleculer-contracts";
import { ZodValidator } from "moleculer-contracts/zod";
import orders from "./orders.service.js";

const broker = new ServiceBroker({ logger: false, validator: new ZodValidator() });
broker.createService(users);
broker.createService(orders);
await broker.start();
console.log(await broker.call("orders.label", { userId: "7" }));
await broker.stop();
