import { definesEvent } from "../contracts/event-names";
import { type ActionContract, type Model, type ServiceContract, shapesOfAction } from "../contracts/model";
import type { Shape } from "../contracts/shape";
import { placeOf } from "../load/syntax";
import { channelsByName } from "../services/channels";
import type { ActionDefinition, ServiceDefinition } from "../services/definitions";
import { type EventDefinition, eventsByName } from "../services/events";
import { compareNames } from "../support/compare";
import { calleesFirst, inferAction } from "./actions";
import { inferEvent, inferListener } from "./events";
import type { Inference } from "./inference";
import { checksOf } from "./params/checks";
import { ResultShapes } from "./results/result-shapes";

/** Gives a contract from an earlier run where that still holds, and otherwise what `infer` gives. */
export type Recall = <Contract>(
  name: string,
  services: ServiceDefinition[],
  infer: () => Contract,
  shapesOf: (contract: Contract) => Shape[],
) => Contract;

/** Gives every action, event and channel its types. Until it is linked, the shape reader knows what its imports stand for. */
export function inferModel(
  inference: Inference,
  recall: Recall = (_name, _services, infer) => infer(),
  progress?: (activity: string) => void,
): Model {
  const { types, inputs } = inference;
  const resultShapes = new ResultShapes(inference);
  const contracts = new Map<string, ActionContract>();
  for (const name of calleesFirst(inference.actions)) {
    progress?.(`Typing action ${contracts.size + 1} of ${inference.actions.size}`);
    const actions = inference.actions.get(name) as [ActionDefinition];
    const owners = actions.map(({ service }) => service);
    const contract = recall(
      `action ${name}`,
      owners,
      () => inferAction(inference, resultShapes, actions),
      shapesOfAction,
    );
    const checks = checksOf(actions);
    contracts.set(name, checks ? { ...contract, checks } : contract);
  }
  const services = new Map<string, ServiceContract>();
  for (const { fullName, prefix, open, node, actions, listeners } of inference.services) {
    const key = JSON.stringify([fullName, prefix]);
    const service = services.get(key) ?? { name: fullName, prefix, open, actions: [], place: placeOf(node) };
    services.set(key, service);
    service.open ||= open;
    for (const { name } of actions) {
      // A name stands under the first service that has it.
      const contract = contracts.get(name);
      if (contract) service.actions.push(contract);
      contracts.delete(name);
    }
    service.actions.sort(compareNames);
    // These make no contract, but may still deserve a warning.
    for (const listener of listeners)
      if (!definesEvent(listener.name)) inferListener(types.project, inputs, listener);
  }
  const payloadsOf = (label: string, definitions: Map<string, EventDefinition>) =>
    [...definitions]
      .map(([name, event]) => {
        const owners = [...event.emitters, ...event.listeners].map(({ service }) => service);
        return recall(
          `${label} ${name}`,
          owners,
          () => inferEvent(types, inputs, name, event),
          ({ payload }) => [payload],
        );
      })
      .sort(compareNames);
  const events = payloadsOf("event", eventsByName(inference.services));
  const channels = payloadsOf("channel", channelsByName(inference.services));
  return {
    services: [...services.values()].sort(compareNames),
    events,
    ...(channels.length > 0 && { channels }),
    declarations: types.declarations,
  };
}
