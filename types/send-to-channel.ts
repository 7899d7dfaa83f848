import type * as Moleculer from "moleculer";
import type { Dynamic } from "./dynamic";
import type { IsEmpty, IsErased } from "./internal/basics";
import type { Received, Receiver } from "./internal/receiver";
import type { Suggestions } from "./internal/suggestions";
import type { ChannelsMapping } from "./mappings";

/** The middleware adds the method. Moleculer's broker has to have it too, or it would no longer fit ours. */
declare module "moleculer" {
  interface ServiceBroker extends WithChannels {}
}

type WithChannels = IsEmpty<ChannelsMapping> extends true ? {} : { sendToChannel: any };

type ChannelName = keyof ChannelsMapping & string;

type CheckedChannelName<Name> =
  IsErased<Name> extends true
    ? Name
    : [Name] extends [ChannelName | Dynamic]
      ? Name
      : Suggestions<Name, ChannelName, ChannelName | Dynamic>;

type Consumers<Name> = Name extends ChannelName ? Receiver<ChannelsMapping[Name]> : Receiver<unknown>;

type Payload<Name> = IsErased<Name> extends true ? any : Received<Consumers<Name>>;

/** The options are the adapter's, so only its own typings could say more of them. */
type SendToChannel = <Name extends string>(
  channelName: CheckedChannelName<Name>,
  payload: Payload<Name>,
  opts?: any,
) => Promise<void>;

type Key = "sendToChannel" & keyof Moleculer.ServiceBroker;

type Declared = Moleculer.ServiceBroker[Key];

/** The type of `sendToChannel`. A project's own declaration stands where ours could not take its place. */
export type Sending = 0 extends 1 & Declared
  ? SendToChannel
  : [SendToChannel, Declared] extends [Declared, SendToChannel]
    ? SendToChannel
    : Declared;
