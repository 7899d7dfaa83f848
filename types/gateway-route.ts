import type { IncomingMessage, ServerResponse } from "node:http";
import type { ActionName } from "./action-name";
import type { Context } from "./context";
import type { Dynamic } from "./dynamic";
import type { Unabsorbing } from "./internal/basics";
import type { ActionsMapping, Recorded } from "./mappings";
import type { Callback } from "./options/hooks";

/** The gateway answers 404 for an action that is public, protected or private. */
type Published<Actions> = Exclude<ActionName<Actions>, Recorded<"unpublished">>;

type Request = IncomingMessage & Record<string, any>;
type Response = ServerResponse & Record<string, any>;
type Middleware = Callback<[req: Request, res: Response, next: (error?: unknown) => void]>;

type Alias<Name extends string> =
  | Name
  | `${"call" | "multipart" | "stream"}:${Name}`
  | Dynamic
  | Middleware
  | readonly (Middleware | Name | Dynamic)[]
  | { action?: Name | Dynamic; handler?: Middleware; [option: string]: unknown; [index: number]: never };

type RestAction = "list" | "get" | "create" | "update" | "patch" | "remove";

/** For each service that has some of the six actions, those that it has. */
type RestActions<Name extends string> = {
  [Action in RestAction]: Name extends `${infer Service}.${Action}`
    ? [Service, Action]
    : string extends Name
      ? [string, Action]
      : Name extends Unabsorbing<`${infer Service}.${string}`>
        ? `${Service}.${Action}` extends Name
          ? [Service, Action]
          : never
        : never;
}[RestAction];

type Resources<Name extends string> = { [Pair in RestActions<Name> as Pair[0]]: Pair[1] };

type RestAlias<ByService> =
  | keyof ByService
  | Dynamic
  | {
      [Service in keyof ByService]:
        | { action: Service; only: readonly ByService[Service][]; except?: readonly RestAction[] }
        | { action: Service; only?: undefined; except: readonly RestAction[] };
    }[keyof ByService];

type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE" | "HEAD" | "OPTIONS" | "*";

/** The last signature applies to every key, so it has to admit both kinds. */
interface Aliases<Name extends string> {
  [path: `${Method} ${string}` | `/${string}`]: Alias<Name>;
  [path: `REST ${string}`]: RestAlias<Resources<Name>>;
  [path: string]: Alias<Name> | RestAlias<Resources<Name>>;
}

/** The usual masks that match a name: `a.b.c` gives `a.**`, `a.b.*`, `a.b.**`, `a.*.c`, `*.b.c`, `**.c`... */
type Masks<Rest, Prefix extends string = ""> = Rest extends `${infer Head}.${infer Tail}`
  ?
      | `${Prefix}**`
      | `${Prefix}*.${Tail}`
      | `**.${Tail}`
      | (Tail extends `${string}.${string}` ? never : `${Prefix}*.*`)
      | Masks<Tail, `${Prefix}${Head}.`>
  :
      | `${Prefix}${"*" | "**"}`
      | (Prefix extends "" ? never : Unabsorbing<`${Prefix}${string}${"*" | "?"}${string}`>);

/** An open service's names are a template, and give no masks of their own: it admits those already. */
type Mask<Name> =
  Name | Masks<Name extends string ? ({} extends Record<Name, 1> ? never : Name) : never> | RegExp | Dynamic;

/**
 * A route of moleculer-web, whose `aliases` and `whitelist` must name published actions.
 *
 * @example
 * const routes: GatewayRoute[] = [{ whitelist: ["v1.users.*"], aliases: { "GET users/:id": "v1.users.get" } }];
 */
export interface GatewayRoute<Actions = ActionsMapping> {
  path?: string;
  aliases?: Aliases<Published<Actions>>;
  whitelist?: readonly Mask<Published<Actions>>[];
  blacklist?: readonly Mask<ActionName<Actions>>[];
  use?: readonly Middleware[];
  onBeforeCall?(ctx: Context, route: any, req: Request, res: Response): unknown;
  onAfterCall?(ctx: Context, route: any, req: Request, res: Response, data: any): unknown;
  onError?(req: Request, res: Response, error: Error & Record<string, any>): unknown;
  [option: string]: any;
}
