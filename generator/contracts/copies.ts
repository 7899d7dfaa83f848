import { contractsIn } from "./layout";

/** Events are shared between repositories, so they say whose file it is only where nothing else does. */
function namesIn(text: string): Set<string> {
  const { actions, events, channels } = contractsIn(text);
  return new Set(
    actions.size > 0 ? actions.keys() : [...events.keys(), ...channels.keys()].map((name) => `event ${name}`),
  );
}

/**
 * Whether a generated file was made from the same services as `current`, perhaps some changes ago.
 * Two repositories may share a few actions (a gateway's, a health check), but not most of them.
 */
export function isCopyOf(text: string, current: string): boolean {
  const [names, ours] = [[...namesIn(text)], namesIn(current)];
  return names.filter((name) => ours.has(name)).length > names.length / 2;
}
