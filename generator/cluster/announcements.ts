import { definesEvent } from "../contracts/event-names";
import type { Doc } from "../contracts/shape";
import { compareText } from "../support/compare";
import type { Warn } from "../support/diagnostics";
import { isRecord } from "../validators/fastest/rule";
import { clusterLimits } from "./limits";
import type { Announcement } from "./messages";
import { docOf } from "./text";

/** An action or an event, with all that the nodes say about it. */
export interface Offer {
  name: string;
  /** For an action, the full name of its service. */
  service: string;
  /** Each distinct schema as JSON, with the first node that publishes it. */
  schemas: Map<string, string>;
  doc?: Doc;
  /** A node keeps it from gateways. */
  isPublic?: boolean;
}

export interface Offers {
  services: Set<string>;
  actions: Map<string, Offer>;
  events: Map<string, Offer>;
}

const isName = (name: unknown): name is string =>
  typeof name === "string" && name !== "" && name.length <= clusterLimits.nameLength;

/** An entry of the `Subscriptions` mixin. These come and go, so they are no contract. */
const isSubscription = (name: unknown) => typeof name === "string" && name.startsWith("$subscription:");

/** Checks what the nodes sent, and gathers it by name. Nothing in it is trusted to have any shape. */
export function readAnnouncements(announcements: Announcement[], warn: Warn): Offers {
  const offers: Offers = { services: new Set(), actions: new Map(), events: new Map() };
  // By content: node ids change from run to run, and the output must not.
  for (const { nodes, services } of announcements.toSorted((left, right) =>
    compareText(left.services, right.services),
  )) {
    const node = nodes[0] ?? "";
    let malformed = 0;
    let excess = 0;
    const isFull = () =>
      offers.services.size + offers.actions.size + offers.events.size >= clusterLimits.contracts;
    const add = (list: Map<string, Offer>, service: string, name: string, entry: Record<string, unknown>) => {
      if (!list.has(name) && isFull()) return void excess++;
      const offer = list.get(name) ?? { name, service, schemas: new Map() };
      list.set(name, { ...docOf(entry), ...offer, ...(entry.visibility === "public" && { isPublic: true }) });
      // A broker validates only against an object. Go nodes publish `{}` for every action.
      const text = typeof entry.params === "object" && entry.params ? JSON.stringify(entry.params) : "{}";
      if (text !== "{}" && !offer.schemas.has(text)) offer.schemas.set(text, node);
    };
    // Keyed by name, though a broker takes a list just as well.
    const entriesOf = (group: unknown) => {
      if (group != null && typeof group !== "object") malformed++;
      return Object.entries(typeof group === "object" ? (group ?? {}) : {}).flatMap(([key, entry]) => {
        const name = isRecord(entry) && (entry.name ?? (Array.isArray(group) ? undefined : key));
        if (isRecord(entry) && isName(name)) return [{ name, entry }];
        malformed++;
        return [];
      });
    };

    for (const service of JSON.parse(services) as unknown[]) {
      const fullName = isRecord(service) && fullNameOf(service);
      if (isSubscription(fullName)) continue;
      if (!isRecord(service) || !isName(fullName)) malformed++;
      else if (fullName !== "$node") {
        if (!isFull()) offers.services.add(fullName);
        for (const { name, entry } of entriesOf(service.actions)) {
          if ([undefined, null, "published", "public"].includes(entry.visibility as string))
            add(offers.actions, fullName, name, entry);
        }
        for (const { name, entry } of entriesOf(service.events))
          if (definesEvent(name)) add(offers.events, "", name, entry);
      }
    }
    if (malformed > 0) {
      warn(
        "cluster-malformed",
        `Node "${node}" announces ${malformed} services, actions or events that are left out: each must be an object with a name of at most ${clusterLimits.nameLength} characters.`,
      );
    }
    if (excess > 0) {
      warn(
        "cluster-limit",
        `${excess} actions and events of node "${node}" are left out: the limit for a cluster is ${clusterLimits.contracts}. Generate its contracts from its sources.`,
      );
    }
  }
  return offers;
}

/** Go nodes send no `fullName`, and an empty `version` for none. */
function fullNameOf({ fullName, name, version }: Record<string, unknown>): unknown {
  if (fullName || !isName(name)) return fullName;
  if (typeof version === "number") return `v${version}.${name}`;
  return isName(version) ? `${version}.${name}` : name;
}
