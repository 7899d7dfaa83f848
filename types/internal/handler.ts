/**
 * Written as a method, so that its parameter is compared both ways: a handler may be annotated with a
 * narrower context, for defaults that the validator fills in or meta that a gateway adds.
 */
export type Handler<HandlerContext, Result> = { handler(ctx: HandlerContext): Result }["handler"];
