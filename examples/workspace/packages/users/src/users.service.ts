import type {} from "@workspace/contracts";
import { users } from "@workspace/contracts/names";
import { defineService } from "moleculer-contracts";
import { z } from "zod";

export enum Role {
  Admin = "admin",
  Customer = "customer",
}

export default defineService({
  name: users,
  actions: {
    get: {
      params: z.object({ id: z.string() }),
      handler: (ctx) => ({ id: ctx.params.id, name: "Ada", role: Role.Customer as Role }),
    },
  },
});
