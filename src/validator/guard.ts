import { Errors } from "../moleculer";
import { Stream } from "../node";
import type { Outcome } from "../params/parser";
import type { Checker } from "./checker";

export type Handler = (context: any) => unknown;

export const validationError = (data: readonly object[]) =>
  new Errors.ValidationError("Parameters validation error!", "VALIDATION_ERROR", data);

/**
 * A retry copies the context and validates again, so it must start from what the caller sent: a transform's
 * output is not its input. A copy that the handler makes during its own attempt keeps the parsed params.
 */
function keepInputForRetry(context: any): void {
  const { params, copy, _retryAttempts: attempt } = context;
  context.copy = function (this: any, endpoint: unknown) {
    const next = copy.call(this, endpoint);
    if (this._retryAttempts !== attempt) next.params = params;
    return next;
  };
}

/** Wraps a handler so that it runs with parsed params, or not at all. */
export function guard(
  handler: Handler,
  checker: Checker,
  kind: "action" | "event",
  endpoint: any,
  broker: any,
) {
  const mayRetry = kind === "action" && { ...broker.options.retryPolicy, ...endpoint.retryPolicy }.enabled;

  function proceed(context: any, outcome: Outcome) {
    if (outcome.issues) {
      const place = { nodeID: context.nodeID, [kind]: endpoint.name };
      const data = checker.describe(outcome.issues, context.params).map((issue) => ({ ...issue, ...place }));
      return broker.Promise.reject(validationError(data));
    }
    if (mayRetry) keepInputForRetry(context);
    // On Moleculer 0.14 a stream arrives as the params, and no copy of it could be read.
    if (!(context.params instanceof Stream)) context.params = outcome.value;
    return handler(context);
  }

  return function validateContextParams(context: any) {
    let outcome: ReturnType<Checker["parse"]>;
    try {
      outcome = checker.parse(context.params, context);
    } catch (error) {
      // A throw would skip the fallback and hold a bulkhead's slot for good.
      return broker.Promise.reject(error);
    }
    if (!("then" in outcome)) return proceed(context, outcome);
    return broker.Promise.resolve(outcome).then((settled: Outcome) => proceed(context, settled));
  };
}
