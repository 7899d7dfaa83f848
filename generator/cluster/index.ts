import { link } from "../contracts/link";
import type { Model } from "../contracts/model";
import type { Warn } from "../support/diagnostics";
import { modelOfCluster } from "./contracts";
import { addCluster, reportDrift } from "./drift";
import type { Announcement } from "./messages";

export { joinCluster } from "./join";

/** The linked contracts of a cluster. Given those of the sources too, they win, and drift is reported. */
export function contractsOfCluster(announcements: Announcement[], warn: Warn, sources?: Model): Model {
  if (!sources) return link(modelOfCluster(announcements, warn));
  const names = {
    action: new Set(sources.services.flatMap((service) => service.actions.map((action) => action.name))),
    event: new Set(sources.events.map((event) => event.name)),
  };
  const cluster = modelOfCluster(announcements, warn, { isInSources: (kind, name) => names[kind].has(name) });
  reportDrift(sources, cluster, warn);
  return link(addCluster(sources, cluster));
}
