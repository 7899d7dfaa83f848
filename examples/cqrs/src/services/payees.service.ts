import { defineService, type EventPayload } from "moleculer-contracts";

/** The read side: a projection of the payments of all accounts, kept in the form that its query needs. */
export default defineService({
  name: "payees",
  vars: {} as { payments: Map<string, EventPayload<"account.debited">[]> },
  created() {
    this.payments = new Map();
  },
  events: {
    "account.debited"({ params }) {
      this.payments.set(params.payee, [...(this.payments.get(params.payee) ?? []), params]);
    },
  },
  actions: {
    /** What one payee has been paid. */
    get: {
      params: { payee: "string" },
      handler(ctx) {
        const payments = this.payments.get(ctx.params.payee) ?? [];
        return { payments, total: payments.reduce((sum, { cents }) => sum + cents, 0) };
      },
    },
  },
});
