import type { ActionHandler, DefinedOptions } from "../../types/define/action-definition";
import type { AnyServiceThis } from "../../types/define/service-this";
import type { LayerOf } from "../../types/define/traits";
import type { Inferring } from "../../types/internal/basics";
import { packEndpoint } from "../params/pack-service";

/**
 * Defines an action apart from its service, with `ctx.params` inferred.
 *
 * @example
 * export const get = defineAction({ params: { id: "string" }, handler: (ctx) => ctx.params.id });
 */
export function defineAction<
  const Params = unknown,
  Handler = unknown,
  SeenHandler = unknown,
  const Chosen = unknown,
  const Name extends string = never,
  Stages extends PropertyKey = never,
>(
  action: {
    name?: Name;
    params?: Params;
    hooks?: Inferring<Stages, Record<Stages, unknown>>;
    strategy?: Chosen;
    handler: Handler & Inferring<SeenHandler> & NoInfer<ActionHandler<LayerOf<Params>>>;
    [option: string]: unknown;
  } & DefinedOptions<
    AnyServiceThis,
    true,
    LayerOf<Params>,
    NoInfer<Chosen>,
    SeenHandler extends (...args: any) => infer Result ? Awaited<Result> : any
  > &
    ThisType<AnyServiceThis>,
): {
  name?: NoInfer<Name>;
  handler: (context: any) => Handler extends (...args: any) => infer Result ? Result : never;
} & (LayerOf<Params> extends [] ? unknown : { params?: { "~declared"?: Params } }) &
  ("after" extends Stages ? { hooks: { after: any } } : unknown) {
  return packEndpoint(action, "an action") as never;
}
