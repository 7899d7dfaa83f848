import type { Context } from "../context";
import type { ChannelsMapping } from "../mappings";
import type { Callback } from "../options/hooks";

/** `raw` is the adapter's own message. Each form names `context`, so that its absence tells them apart too. */
type ChannelDefinition<Payload> =
  | (Callback<[payload: Payload, raw: any]> & { context?: undefined })
  | { context?: false; handler: Callback<[payload: Payload, raw: any]>; [option: string]: unknown }
  | { context: true; handler: Callback<[context: Context<Payload>, raw: any]>; [option: string]: unknown };

/**
 * Gives handlers their arguments, and refuses nothing: the middleware's own `context` option changes what they
 * get, and a project without the middleware may mean anything by this key.
 */
type Lenient<Type> = Type | {} | null | undefined;

/** Without strict checks, an argument that has no annotation is expected to be `any`. */
type Untyped = undefined extends string ? any : unknown;

export type ChannelDefinitions = Lenient<
  { [Name in keyof ChannelsMapping]: ChannelDefinition<ChannelsMapping[Name]> } & {
    [name: string]: ChannelDefinition<Untyped>;
  }
>;
