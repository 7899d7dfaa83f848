/**
 * A service with no contract: each of its actions takes any params and gives `unknown`.
 * Intersect it with the actions that you do know, and those stay exact.
 *
 * @example
 * declare module "moleculer-contracts" {
 *   interface ActionsMapping {
 *     billing: UntypedService;
 *   }
 * }
 */
export interface UntypedService {
  [action: string]: (params?: any) => unknown;
}
