import type { ActionHandler, ActionOptions } from "../../types/define/action-definition";
import type { AnyServiceThis } from "../../types/define/service-this";
import type { LayerOf } from "../../types/define/traits";
import { packEndpoint } from "../params/pack-service";

/**
 * Defines an action apart from its service, with `ctx.params` inferred.
 *
 * @example
 * export const get = defineAction({ params: { id: "string" }, handler: (ctx) => ctx.params.id });
 */
export function defineAction<const Params = unknown, Handler = unknown>(
  action: {
    params?: Params;
    handler: Handler & NoInfer<ActionHandler<LayerOf<Params>>>;
    [option: string]: unknown;
  } & NoInfer<ActionOptions<AnyServiceThis, LayerOf<Params>>> &
    ThisType<AnyServiceThis>,
): {
  params?: { "~declared"?: Params };
  handler: (context: any) => Handler extends (...args: any) => infer Result ? Result : never;
} {
  return packEndpoint(action, "an action") as never;
}
