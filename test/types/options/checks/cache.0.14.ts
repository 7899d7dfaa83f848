import { defineAction } from "moleculer-contracts";
import { exactly } from "./exactly";

defineAction({
  params: { id: "string" },
  cache: {
    keygen(name, params, meta) {
      exactly<{ id: string }>()(params);
      exactly<string | undefined>()(meta.user?.id);
      return name + params.id;
    },
  },
  handler() {},
});

// @ts-expect-error this Moleculer has no headers
defineAction({ params: { id: "string" }, cache: { keys: ["@language"] }, handler() {} });
