/** The methods of a context or a broker that take a name first, and what that name is of. */
export const sendingMethods: Record<string, "call" | "event" | "channel"> = {
  call: "call",
  mcall: "call",
  emit: "event",
  broadcast: "event",
  broadcastLocal: "event",
  sendToChannel: "channel",
};

export function isSendingMethod(name: string | undefined): boolean {
  return name !== undefined && Object.hasOwn(sendingMethods, name);
}

/** For a pattern that looks for them in text: `emit|broadcast|…`. */
export function anySendingMethod(...kinds: ("call" | "event" | "channel")[]): string {
  return Object.entries(sendingMethods)
    .flatMap(([name, kind]) => (kinds.includes(kind) ? name : []))
    .join("|");
}
