import { defineService } from "moleculer-contracts";
import { types } from "../adapters/types";

export default defineService({
  name: "parcels",
  actions: {
    /** Validated by validate-types. */
    send: {
      params: types({
        to: { type: String, required: true },
        postcode: [String, Number],
        express: { type: Boolean, default: false },
      }),
      handler: (ctx) => ({ ...ctx.params, days: ctx.params.express ? 1 : 3 }),
    },
  },
});
