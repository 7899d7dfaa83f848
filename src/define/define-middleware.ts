import type { MiddlewareHooks } from "../../types/define/middleware";
import type { ServiceBroker } from "../../types/service-broker";

type Hooks = MiddlewareHooks & ThisType<ServiceBroker>;

interface Factory {
  (broker: ServiceBroker): Hooks;
  /** Hides the `call` of every function, beside which the hook of that name would get no parameter types. */
  call?: MiddlewareHooks["call"];
}

type Handler = (this: unknown, context: any) => unknown;
type Wrapper = (this: unknown, next: Handler, action: { name: string }) => Handler;

/** Gives the context the `actionName` by which its type narrows. */
function naming(wrap: Wrapper, hook: string, middleware = "(unnamed)"): Wrapper {
  return function (next, action) {
    const handler = wrap.call(this, next, action);
    if (handler === next) return next;
    if (typeof handler !== "function") {
      throw new TypeError(
        `${hook} of the middleware ${middleware} returned no handler for "${action.name}". Return next to leave an action alone.`,
      );
    }
    return function (context) {
      context.actionName = action.name;
      return handler.call(this, context);
    };
  };
}

function prepare(hooks: any): Record<string, any> {
  if (typeof hooks !== "object" || hooks === null) {
    throw new TypeError(
      "A middleware is an object of hooks, such as { localAction }, or a function that returns one.",
    );
  }
  const prepared = { ...hooks };
  for (const hook of ["localAction", "remoteAction"]) {
    if (typeof hooks[hook] === "function") prepared[hook] = naming(hooks[hook], hook, hooks.name);
  }
  return prepared;
}

/**
 * Defines a middleware, or a function of the broker that makes one. A check on `ctx.actionName` or
 * `ctx.eventName` narrows `ctx.params`. The result goes in the broker's `middlewares`.
 *
 * @example
 * const trace = defineMiddleware({
 *   localAction: (next) => (ctx) => {
 *     if (ctx.actionName === "v1.users.get") ctx.broker.logger.info(ctx.params.id);
 *     return next(ctx);
 *   },
 * });
 */
export function defineMiddleware(middleware: Hooks | Factory): Record<string, any> {
  if (typeof middleware !== "function") return prepare(middleware);
  return function (this: unknown, broker: ServiceBroker) {
    const hooks = Reflect.apply(middleware, this, [broker]);
    // The broker lets a factory decline.
    return hooks && prepare(hooks);
  };
}
