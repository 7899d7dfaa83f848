export { Context } from "../types/context";
export { Service } from "../types/service";
export { ServiceBroker } from "../types/service-broker";
