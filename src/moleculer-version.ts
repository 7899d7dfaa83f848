import { ServiceBroker } from "./moleculer";

const installed = String(ServiceBroker.MOLECULER_VERSION);

/** Whether Moleculer is at least this release of 0.14. */
export const hasMoleculer = (patch: number) => Number(/^0\.14\.(\d+)/.exec(installed)?.[1] ?? patch) >= patch;

export function requireMoleculer(feature: string, patch: number): void {
  if (!hasMoleculer(patch))
    throw new Error(
      `${feature} needs Moleculer 0.14.${patch} or later, and this is ${installed}. Update Moleculer.`,
    );
}
