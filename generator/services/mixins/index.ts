import type { External, Member, ObjectValue } from "../../evaluate/value";
import { newObject } from "../../evaluate/value-builders";
import { packageNameOf } from "../../support/paths";
import type { ServiceDefinition } from "../definitions";
import { accountsMixin, deepQueryMixin } from "./accounts";
import { databaseMixin, optionsOfMixins } from "./database";
import { databaseEvents } from "./database-events";
import { accountsPackage } from "./database-fields";
import { moleculerDbEvents, moleculerDbMixin } from "./moleculer-db";
import { gatewayMixin } from "./moleculer-web";

/** By package, then by the way from its entry point to the mixin. */
const readers: Record<string, Record<string, (mixin: External) => ObjectValue>> = {
  "moleculer-contracts": { Subscriptions: (mixin) => newObject(mixin) },
  "moleculer-db": { "": moleculerDbMixin },
  "moleculer-web": { "": gatewayMixin },
  "@moleculer/database": { "Service()": (mixin) => databaseMixin(mixin, mixin.args?.[0]) },
  [accountsPackage]: { "DatabaseMixin()": accountsMixin, "DeepQueryMixin()": deepQueryMixin },
};

/** The versions that those readers describe: the minor one before 1.0, and the major one after. */
export const knownVersions: Record<string, string[]> = {
  "moleculer-db": ["0.8", "0.9"],
  "moleculer-web": ["0.10", "0.11"],
  "@moleculer/database": ["0.4"],
  [accountsPackage]: ["1"],
};

/** The schema of a package's mixin, where we know that package. */
export function knownMixin(mixin: External): ObjectValue | undefined {
  // Only named exports tell what a file inside a package is.
  const name = mixin.path === "" ? mixin.module : packageNameOf(mixin.module);
  const byPath = Object.hasOwn(readers, name) ? readers[name] : undefined;
  return byPath && Object.hasOwn(byPath, mixin.path) ? byPath[mixin.path]?.(mixin) : undefined;
}

/** Adds what a service's known mixins emit, whose names follow from the service's. Its own `emits` win. */
export function withMixinEvents(service: ServiceDefinition): Map<string, Member> {
  const events = service.schemas.flatMap((mixin) => {
    if (mixin.kind === "external" && mixin.module === "moleculer-db")
      return moleculerDbEvents(service, mixin);
    const options = optionsOfMixins.get(mixin);
    return options ? databaseEvents(service, options, mixin) : [];
  });
  return new Map([...events, ...service.emits]);
}
