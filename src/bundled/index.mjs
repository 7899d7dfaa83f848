// The entry for bundlers, by the "module" condition. The first import must run before any of our CommonJS.
import "./import-outside.mjs";

export {
  Context,
  defineAction,
  defineMiddleware,
  defineMixin,
  defineService,
  Service,
  ServiceBroker,
  Subscriptions,
} from "../index.js";
