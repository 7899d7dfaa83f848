import type { ActionContract, Model } from "../contracts/model";
import { compareNames } from "../support/compare";
import type { Place, Warn } from "../support/diagnostics";
import { findDifference } from "./difference";
import { printable } from "./text";

const actionsOf = (model: Model) =>
  new Map(
    model.services.flatMap((service) => service.actions.map((action) => [action.name, action] as const)),
  );

/** Other nodes never hear of the rest. */
const isAnnounced = ({ visibility }: ActionContract) => visibility === "published" || visibility === "public";

/** Warns of each place where the running cluster is not what the sources say. */
export function reportDrift(sources: Model, cluster: Model, warn: Warn): void {
  const drift = (message: string, place?: Place) =>
    warn(
      "cluster-drift",
      `${printable(message)}. Deploy these sources, or check out the ones that are running.`,
      place,
    );
  const declarations = { ...cluster.declarations, ...sources.declarations };
  const [written, running] = [actionsOf(sources), actionsOf(cluster)];
  const runningServices = new Set(cluster.services.map((service) => service.name));

  for (const service of sources.services) {
    if (!runningServices.has(service.name)) {
      drift(`No node runs the service "${service.name}"`, service.place);
      continue;
    }
    for (const { name, params, paramsSource, place } of service.actions.filter(isAnnounced)) {
      const live = running.get(name);
      if (!live) drift(`No node offers the action "${name}"`, place);
      else if (live.paramsSource === "schema" && paramsSource === "none") {
        drift(`The params of "${name}" have a schema in the cluster only`, place);
      } else if (live.paramsSource === "schema" && paramsSource === "schema") {
        const difference = findDifference(params, live.params, declarations);
        if (difference) drift(`The params of "${name}" differ: ${difference}`, place);
      }
    }
  }

  const known = new Map(sources.services.map((service) => [service.name, service]));
  for (const { name, actions } of cluster.services) {
    const service = known.get(name);
    for (const action of service ? actions : []) {
      const source = written.get(action.name);
      if (source && !isAnnounced(source))
        drift(
          `The cluster offers "${action.name}", which is ${source.visibility} in the sources`,
          source.place,
        );
      // An open service is known to have actions that its source does not show.
      if (!source && !service?.open)
        drift(`The cluster offers "${action.name}", which the sources lack`, service?.place);
    }
  }

  const heard = new Map(cluster.events.map((event) => [event.name, event]));
  for (const { name, payload, payloadSource, place } of sources.events) {
    const live = heard.get(name);
    const difference =
      payloadSource === "schema" &&
      live?.payloadSource === "schema" &&
      findDifference(payload, live.payload, declarations);
    if (difference) drift(`The payloads of "${name}" differ: ${difference}`, place);
  }
}

/** The sources' contracts, and those of the cluster that the sources lack. The result is not yet linked. */
export function addCluster(sources: Model, cluster: Model): Model {
  const written = actionsOf(sources);
  const services = sources.services.map((service) => ({ ...service }));
  for (const live of cluster.services) {
    const actions = live.actions.filter((action) => !written.has(action.name));
    const namesakes = services.filter((service) => service.name === live.name);
    const service = namesakes.find(({ prefix }) => prefix === live.prefix);
    if (service) service.actions = [...service.actions, ...actions].sort(compareNames);
    else if (actions.length > 0 || namesakes.length === 0) services.push({ ...live, actions });
  }
  const events = new Set(sources.events.map((event) => event.name));
  return {
    services: services.sort(compareNames),
    events: [...sources.events, ...cluster.events.filter((event) => !events.has(event.name))].sort(
      compareNames,
    ),
    ...(sources.channels && { channels: sources.channels }),
    declarations: { ...cluster.declarations, ...sources.declarations },
  };
}
