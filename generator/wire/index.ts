import {
  type ActionContract,
  actionsOf,
  type EventContract,
  type Model,
  mapContracts,
  messagesOf,
  shapesOfAction,
} from "../contracts/model";
import { countReferences } from "../contracts/shape-queries";
import { own, truthOf } from "../evaluate/value-queries";
import { describeShape } from "../print/describe";
import { printPath } from "../print/path";
import { makesCalls } from "../references/callers";
import type { Sources } from "../references/reference";
import { actionsByName } from "../services/actions";
import type { ActionDefinition, ServiceDefinition } from "../services/definitions";
import type { Place, Warn } from "../support/diagnostics";
import { coercedDates } from "../validators/zod/coercions";
import { Arrival } from "./arrival";
import { findLosses, type Loss } from "./losses";
import type { Wire } from "./wire";

/** Other nodes cannot call the rest. */
const isRemote = ({ visibility }: ActionContract) => visibility === "published" || visibility === "public";

/** Even a local call may be answered by a cacher that serialises, or with what the handler got from another node. */
function mayRelayJson(sources: Sources, action: ActionDefinition): boolean {
  const cache = own(action.options, "cache") ?? own(action.service.settings, "$cache");
  return (cache !== undefined && truthOf(cache) !== false) || makesCalls(sources, action);
}

export function withRemoteActions(model: Model): Model {
  const services = model.services.map((service) => ({
    ...service,
    actions: service.actions.filter(isRemote),
  }));
  return { ...model, services };
}

/** The model with its results and payloads as they may arrive. It is not yet linked. */
export function asArriving(model: Model, wire: Wire, sources: Sources): Model {
  const definitions = actionsByName(sources.services);
  const meetsJson = (action: ActionContract) =>
    isRemote(action) ||
    action.population !== undefined ||
    (definitions.get(action.name) ?? []).some((each) => mayRelayJson(sources, each));
  const unchanged = actionsOf(model).flatMap((action) =>
    meetsJson(action) ? [action.params] : shapesOfAction(action),
  );
  const arrival = new Arrival(wire, countReferences(unchanged, wire.declarations));
  const arriving = mapContracts(model, (shape, role, owner) =>
    role === "params" || ("visibility" in owner && !meetsJson(owner)) ? shape : arrival.ofMessage(shape),
  );
  return { ...arriving, declarations: wire.declarations };
}

/** How many actions and events `--serializer json` would retype or warn of. */
export function countChanged(model: Model, wire: Wire, services: ServiceDefinition[]): number {
  const definitions = actionsByName(services);
  const changes = (shape: ActionContract["result"]) => wire.changes(wire.splitStreams(shape).data);
  const actions = actionsOf(model).filter(
    (action) =>
      isRemote(action) &&
      (changes(action.result) ||
        (changes(action.params) && lostParams(action, wire, definitions).length > 0)),
  );
  return actions.length + messagesOf(model).filter((event) => changes(event.payload)).length;
}

/** Warns of each contract that works on one node and fails between two. */
export function warnOfLosses(model: Model, wire: Wire, services: ServiceDefinition[], warn: Warn): void {
  const definitions = actionsByName(services);
  const report = (
    code: string,
    root: string,
    losses: Loss[],
    owner: { name: string; place?: Place },
    mend: string,
  ) => {
    const texts = losses.map(
      ({ path, shape }) => `${printPath(root, path)} (${describeShape(shape, wire.declarations, 40)})`,
    );
    const all = [...new Set(texts)];
    const list = all.slice(0, 8).join(", ") + (all.length > 8 ? ` and ${all.length - 8} more` : "");
    if (all.length > 0)
      warn(code, `${owner.name}: ${list} cannot cross the wire as JSON. ${mend}`, owner.place);
  };
  const convert =
    "Take a JSON value and convert it, as z.coerce.date() and the date rule's convert: true do.";
  const stringify = "Sending a bigint to another node throws: send a string.";
  for (const action of actionsOf(model).filter(isRemote)) {
    report("unserializable-params", "params", lostParams(action, wire, definitions), action, convert);
    report("unserializable-result", "result", findLosses(wire, action.result, true), action, stringify);
  }
  for (const event of model.events) {
    const refused = refusedPayload(event, wire, services);
    if (refused.length > 0) report("unserializable-params", "payload", refused, event, convert);
    else report("unserializable-result", "payload", findLosses(wire, event.payload, true), event, stringify);
  }
  for (const channel of model.channels ?? [])
    report("unserializable-result", "payload", findLosses(wire, channel.payload, true), channel, stringify);
}

function lostParams(
  { name, params }: ActionContract,
  wire: Wire,
  actions: Map<string, ActionDefinition[]>,
): Loss[] {
  const schemas = (actions.get(name) ?? []).flatMap((action) => action.params);
  return withoutCoerced(findLosses(wire, params), schemas);
}

/** Only a listener's schema refuses a payload, and the emitter never hears of it. */
function refusedPayload({ name, payload }: EventContract, wire: Wire, services: ServiceDefinition[]): Loss[] {
  const schemas = services.flatMap(({ listeners }) =>
    listeners.flatMap((each) => (each.name === name ? each.params : [])),
  );
  return schemas.length > 0 ? withoutCoerced(findLosses(wire, payload), schemas) : [];
}

function withoutCoerced(losses: Loss[], schemas: Parameters<typeof coercedDates>[0]): Loss[] {
  const coerced = losses.length > 0 ? coercedDates(schemas) : new Set();
  const isDate = ({ shape }: Loss) => shape.kind === "global" && shape.name === "Date";
  return losses.filter(
    (loss) =>
      !(isDate(loss) && coerced.has(loss.path.filter((step) => step !== "[]" && step !== "*").join("."))),
  );
}
