import { fingerprint } from "../contracts/fingerprint";
import type { Model, ServiceContract, TypeSource } from "../contracts/model";
import type { Declarations, Shape } from "../contracts/shape";
import { intersectionOf, keyword } from "../contracts/shape-builders";
import { compareNames } from "../support/compare";
import type { Warn } from "../support/diagnostics";
import { type Offer, readAnnouncements } from "./announcements";
import type { Announcement } from "./messages";
import { createParamsReader } from "./params";
import { printable } from "./text";

/** More would bury the other warnings. */
const problemsPerSchema = 5;

export interface ClusterOptions {
  /** Whether the sources define this action or event, so that a gap in its published schema costs nothing. */
  isInSources?: (kind: "action" | "event", name: string) => boolean;
}

/** The contracts that a cluster's announcements amount to, not yet linked. Nodes publish no results. */
export function modelOfCluster(
  announcements: Announcement[],
  report: Warn,
  { isInSources }: ClusterOptions = {},
): Model {
  const warn: Warn = (code, message) => report(code, printable(message));
  const offers = readAnnouncements(announcements, warn);
  const declarations: Declarations = {};
  const readParams = createParamsReader(declarations);

  const typeOf = (
    kind: "action" | "event",
    { name, schemas }: Offer,
  ): { shape?: Shape; source: TypeSource } => {
    const variants = new Map<string, { shape: Shape; node: string }>();
    for (const [text, node] of schemas) {
      const { shape, problems } = readParams(text);
      for (const problem of isInSources?.(kind, name) ? [] : problems.slice(0, problemsPerSchema)) {
        warn("cluster-schema", `The ${kind} "${name}" on node "${node}": ${problem}`);
      }
      if (shape) variants.set(schemas.size > 1 ? fingerprint(shape, declarations) : "", { shape, node });
    }
    const [first, second] = variants.values();
    if (!first) return { source: "none" };
    // Listeners may each ask for a part of a payload. A call, though, goes to any one node.
    if (second && kind === "action") {
      warn(
        "cluster-disagreement",
        `Nodes "${first.node}" and "${second.node}" publish different params for "${name}", so a call must satisfy both. Generate again when the deploy is over.`,
      );
    }
    return { shape: intersectionOf([...variants.values()].map(({ shape }) => shape)), source: "schema" };
  };

  const services = new Map<string, ServiceContract>();
  const serviceFor = (name: string, prefix: string) => {
    const key = JSON.stringify([name, prefix]);
    const service = services.get(key) ?? { name, prefix, open: false, actions: [] };
    services.set(key, service);
    return service;
  };
  for (const offer of [...offers.actions.values()].sort(compareNames)) {
    const { name, service, doc } = offer;
    const hasPrefix = name.startsWith(`${service}.`) && name.length > service.length + 1;
    const { shape = keyword("object"), source } = typeOf("action", offer);
    serviceFor(service, hasPrefix ? service : "").actions.push({
      name,
      localName: hasPrefix ? name.slice(service.length + 1) : name,
      visibility: offer.isPublic ? "public" : "published",
      params: shape,
      paramsSource: source,
      result: keyword("unknown"),
      ...(doc && { doc }),
    });
  }
  const named = new Set([...services.values()].map((service) => service.name));
  for (const name of offers.services) if (!named.has(name)) serviceFor(name, name);

  const events = [...offers.events.values()].sort(compareNames).map((offer) => {
    const { shape = keyword("unknown"), source } = typeOf("event", offer);
    return { name: offer.name, payload: shape, payloadSource: source, ...(offer.doc && { doc: offer.doc }) };
  });
  return { services: [...services.values()].sort(compareNames), events, declarations };
}
