import type { External, ObjectValue } from "../../evaluate/value";
import { newObject } from "../../evaluate/values";

/** The schema of a package's mixin, where we know that package. */
export function knownMixin(mixin: External): ObjectValue | undefined {
  if (mixin.module === "moleculer-contracts" && mixin.path === "Subscriptions") return newObject(mixin);
  return undefined;
}
