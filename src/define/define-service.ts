import type { Define } from "../../types/define/service-definition";
import { prepare } from "./prepare";

/**
 * Defines a service whose `ctx.params` and `this` are inferred. The result is an ordinary schema.
 *
 * @example
 * export default defineService({
 *   name: "users",
 *   actions: { get: { params: z.object({ id: z.string() }), handler: (ctx) => ctx.params.id } },
 * });
 */
export const defineService: Define<{ name: string }> = prepare;

/**
 * Defines a mixin. Its methods, settings and actions are typed in every service that lists it.
 *
 * @example
 * const clock = defineMixin({ methods: { now: () => Date.now() } });
 */
export const defineMixin: Define<{ name?: string }> = prepare;
