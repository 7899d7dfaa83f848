import { Errors } from "../moleculer";
import { fieldsOf, isSchema } from "./pack";
import { headerOf, readsPackedParams, validatorAdvice } from "./sealed";

export const holdsSchemas = (params: any) =>
  typeof params === "object" &&
  params !== null &&
  (isSchema(params) ||
    headerOf(params) ||
    headerOf(params.schema) ||
    Object.keys(fieldsOf(params)).length > 0);

/** Throws for the first action or listener of a service whose schema nothing would enforce. */
export function refuseUnguarded(
  broker: any,
  { name, actions, events }: any,
  isUnguarded: (endpoint: any) => unknown,
): void {
  for (const [kind, endpoints] of Object.entries({ action: actions, event: events })) {
    for (const [key, endpoint] of Object.entries<any>(endpoints ?? {})) {
      if (!isUnguarded(endpoint)) continue;
      const advice = broker.validator?.[readsPackedParams]
        ? "With `internalMiddlewares: false`, add the validator's middleware to `middlewares`."
        : validatorAdvice;
      throw new Errors.ServiceSchemaError(
        `The broker's validator cannot check the params of ${kind} "${key}" in service "${name}". ${advice}`,
        { [kind]: key },
      );
    }
  }
}
