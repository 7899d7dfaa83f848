import { definesEvent } from "../contracts/event-names";
import type { ActionContract, Model, ServiceContract } from "../contracts/model";
import { placeOf } from "../load/syntax";
import type { ActionDefinition } from "../services/definitions";
import { eventsByName } from "../services/events";
import type { Memory } from "../session/memory";
import { compareNames } from "../support/compare";
import { calleesFirst, inferAction } from "./actions";
import { inferEvent, inferListener } from "./events";
import type { Inference } from "./inference";

/** Gives every action and event its types. Until it is linked, the extractor knows what its imports stand for. */
export function inferModel(inference: Inference): Model {
  const contracts = new Map<string, ActionContract>();
  const { memory, progress } = inference.run;
  const recall: Memory["recall"] = (...args) => (memory ? memory.recall(...args) : args[3]());
  for (const name of calleesFirst(inference)) {
    progress?.(`Typing action ${contracts.size + 1} of ${inference.actions.size}`);
    const actions = inference.actions.get(name) as [ActionDefinition];
    const owners = actions.map(({ service }) => service);
    contracts.set(
      name,
      recall(
        inference,
        `action ${name}`,
        owners,
        () => inferAction(inference, actions),
        ({ params, result }) => [params, result],
      ),
    );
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
    for (const listener of listeners) if (!definesEvent(listener.name)) inferListener(inference, listener);
  }
  const events = [...eventsByName(inference.services)].map(([name, event]) => {
    const owners = [...event.emitters, ...event.listeners].map(({ service }) => service);
    return recall(
      inference,
      `event ${name}`,
      owners,
      () => inferEvent(inference, name, event),
      ({ payload }) => [payload],
    );
  });
  return {
    services: [...services.values()].sort(compareNames),
    events: events.sort(compareNames),
    declarations: inference.shapeReader.declarations,
  };
}
