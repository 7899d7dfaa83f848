import { defineService } from "moleculer-contracts";
import { fields } from "../adapters/fields";

export default defineService({
  name: "members",
  actions: {
    /** Validated by validate-fields. */
    join: {
      params: fields({
        name: String,
        "age?": "uint",
        'plan="free"': "in(free, paid)",
        since: Date,
        "pets?": [{ name: "string(1,20)" }],
      }),
      handler(ctx) {
        const { since, ...member } = ctx.params;
        return { ...member, year: since.getUTCFullYear() };
      },
    },
  },
});
