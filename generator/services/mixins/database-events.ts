import { arrayOf, keyword, literal, objectOf, recordOf, unionOf } from "../../contracts/shape-builders";
import type { Member, Origin } from "../../evaluate/value";
import { member } from "../../evaluate/value-builders";
import type { ServiceDefinition } from "../definitions";
import { databaseEntities } from "./database-entity";
import type { DatabaseOptions } from "./database-options";
import { fieldsOf, nothing, unknown } from "./parts";
import { type Describe, gives } from "./schema";

const changes: [type: string, suffix: string, data: Describe][] = [
  // `createMany` sends one event for the whole list.
  [
    "create",
    "created",
    (host) => unionOf([databaseEntities.usual(host), arrayOf(databaseEntities.usual(host))]),
  ],
  ["update", "updated", databaseEntities.usual],
  ["replace", "replaced", databaseEntities.usual],
  ["remove", "removed", databaseEntities.usual],
  ["clear", "cleared", () => nothing],
];

/** What @moleculer/database sends for a service. The names carry no version. */
export function databaseEvents(
  { name, methods }: ServiceDefinition,
  options: DatabaseOptions,
  origin: Origin,
): [string, Member][] {
  const events: [string, Describe][] = [];
  const hasOld = options.plain(["entityChangedOldEntity"], false);
  // A service's own `entityChanged` takes the place of the method that sends these.
  const isSending = options.sends("entityChangedEventType") && !methods.has("entityChanged");
  for (const [type, suffix, data] of isSending ? changes : []) {
    const old = type === "update" || type === "replace" ? databaseEntities.usual : () => nothing;
    const payload: Describe = (host) =>
      objectOf([
        ...fieldsOf({ type: literal(type), data: data(host), opts: recordOf(unknown) }),
        ...(hasOld ? [{ name: "oldData", shape: old(host), optional: hasOld !== true }] : []),
      ]);
    events.push([`${name}.${suffix}`, payload]);
  }
  const cleaning = options.plain(["cache", "eventName"], null) || `cache.clean.${name}`;
  // The mixin listens to this one too, and ignores the payload: projects send it themselves, with anything or nothing.
  if (options.sends("cache") && options.sends("cache", "enabled") && typeof cleaning === "string")
    events.push([cleaning, () => keyword("unknown")]);
  return events.map(([event, payload]) => [event, member(gives(payload).at(origin))]);
}
