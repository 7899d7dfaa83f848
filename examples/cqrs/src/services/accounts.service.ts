import { defineService } from "moleculer-contracts";
import { z } from "zod";
import { eventSourced } from "../event-sourced";

const id = z.string();
const cents = z.number().int().positive();

/** The write side: it takes commands and keeps nothing but their events. */
export default defineService({
  name: "accounts",
  mixins: [
    eventSourced({
      open: { event: "account.opened", payload: z.object({ id, owner: z.string() }) },
      deposit: { event: "account.credited", payload: z.object({ id, cents }) },
      pay: { event: "account.debited", payload: z.object({ id, cents, payee: z.string() }) },
    }),
  ],
  actions: {
    /** The aggregate, built from an account's events. */
    get: {
      params: { id },
      async handler(ctx) {
        const account = { owner: "", balance: 0 };
        for (const { event, payload } of await ctx.call("accounts.history", ctx.params)) {
          if (event === "account.opened") account.owner = payload.owner;
          else account.balance += event === "account.credited" ? payload.cents : -payload.cents;
        }
        return account;
      },
    },
  },
});
