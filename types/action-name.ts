import type { IsEmpty, Unabsorbing } from "./internal/basics";
import type { Declared, OpenServices, PrefixOf } from "./internal/find-action";
import type { NodeActions } from "./internal/node-actions";
import type { ActionsMapping } from "./mappings";

type DeclaredNames<Actions> = {
  [Service in keyof Actions]-?: `${PrefixOf<Service>}${keyof Declared<Actions[Service]> & string}`;
}[keyof Actions];

type OpenNames<Open> = Open extends [infer Prefix extends string, unknown]
  ? Unabsorbing<`${Prefix}${string}`>
  : never;

/**
 * The full name of every action in a mapping, and those of `$node`; `string` while the mapping is empty.
 *
 * @example
 * const warmUp: ActionName[] = ["v1.users.list", "$node.health"];
 */
export type ActionName<Actions = ActionsMapping> =
  IsEmpty<Actions> extends true
    ? string
    : DeclaredNames<Actions> | OpenNames<OpenServices<Actions>> | `$node.${keyof NodeActions}`;
