import { definesEvent, isPattern, matchesPattern } from "../contracts/event-names";
import { reachedFiles } from "../load/own-files";
import { isFromPackage, placeOf } from "../load/syntax";
import { findReferences } from "../references";
import type { Reference, Sources } from "../references/reference";
import type { ServiceDefinition } from "../services/definitions";
import { anySendingMethod } from "../support/sending-methods";
import { nearest } from "../support/suggest";
import type { Finding } from "./findings";
import { type ForeignContracts, readForeignContracts } from "./foreign";

/** Finds listeners that nothing emits to, and whose name is near that of an event that is emitted or declared. */
export function checkListeners(
  services: ServiceDefinition[],
  references: Reference[],
  foreign: ForeignContracts,
): Finding[] {
  const sent = (wanted: Reference["kind"]) =>
    references.flatMap(({ kind, names = [] }) => (kind === wanted ? names : []));
  const events = new Set([
    ...sent("event"),
    ...services.flatMap(({ emits }) => [...emits.keys()]),
    ...foreign.events.keys(),
  ]);
  const channels = new Set([...sent("channel"), ...foreign.channels.keys()]);
  return references.flatMap(({ kind, names = [], target: node }) => {
    if (!["listener", "subscription", "consumer"].includes(kind) || isFromPackage(node)) return [];
    const [known, verb, mapping] =
      kind === "consumer" ? [channels, "sends to", "ChannelsMapping"] : [events, "emits", "EventsMapping"];
    return names.flatMap((name) => {
      if (
        !definesEvent(name) ||
        known.has(name) ||
        (isPattern(name) && [...known].some((each) => matchesPattern(each, name)))
      )
        return [];
      const meant = nearest(
        name,
        [...known].map((each) => inFormOf(name, each)).filter((each) => !isKin(name, each)),
      );
      if (meant === undefined) return [];
      const message = `Nothing in this project ${verb} or declares "${name}". Did you mean "${meant}"? If it comes from elsewhere, declare it in ${mapping}.`;
      return { isError: false, code: "unemitted-event", message, node, about: name };
    });
  });
}

/** A name with a pattern's wildcards: `user.created` in the form of `usre.*` is `user.*`. */
function inFormOf(pattern: string, name: string): string {
  if (!isPattern(pattern)) return name;
  const parts = name.split(".");
  return pattern
    .split(".")
    .map((part, index) => (isPattern(part) ? part : parts[index]))
    .join(".");
}

/** Names that are near on purpose: `post.liked` and `post.unliked`, `order.v1` and `order.v2`. */
function isKin(one: string, other: string): boolean {
  const stem = (name: string) =>
    name.replace(/\d+/g, "0").replace(/(?<=^|[._:-])(?:un|de|dis|re|in|out|on|off)+/gi, "");
  return stem(one) === stem(other);
}

/** For the generator, to which a misspelt listener would be one more event. */
export function warnOfListeners(sources: Sources): void {
  const { services, types } = sources;
  const declared = new Set(services.flatMap(({ emits }) => [...emits.keys()]));
  const names = services.flatMap(({ listeners, consumers }) =>
    [...listeners, ...consumers].map(({ name }) => name),
  );
  const doubtful = names.filter((name) => definesEvent(name) && !declared.has(name));
  if (doubtful.length === 0) return;
  const files = reachedFiles(types.project);
  // Finding every emit takes the checker, which most projects are spared.
  const methods = anySendingMethod("event", "channel");
  const plainSend = new RegExp(String.raw`\.(?:${methods})\(\s*["']([^"']*)`, "g");
  const plain = files.flatMap(({ text }) => [...text.matchAll(plainSend)].map(([, name]) => name));
  const emitted = new Set(plain);
  if (doubtful.every((name) => emitted.has(name))) return;
  const references = findReferences(sources, files, new RegExp(`^(?:${methods})$`));
  for (const { code, message, node } of checkListeners(services, references, readForeignContracts(types)))
    types.project.warn(code, message, placeOf(node));
}
