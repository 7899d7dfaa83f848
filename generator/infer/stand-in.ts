import type { Slots } from "../checker/slots";
import { typeFromShape } from "../checker/snippets";
import type { TypeQueries } from "../checker/type-queries";
import type { Model } from "../contracts/model";
import type { Shape } from "../contracts/shape";
import { unionOf } from "../contracts/shape-builders";
import type { ts } from "../load/compiler";
import { printContracts } from "../print/contracts-file";
import { channelsByName } from "../services/channels";
import type { ActionDefinition, ServiceDefinition } from "../services/definitions";
import { eventsByName } from "../services/events";
import { inferEvent } from "./events";
import type { Inputs } from "./params/inputs";
import type { Results } from "./results/results";

/** What fills the slots. It comes to be after the text, which the checker needs first. */
interface Answers {
  types: TypeQueries;
  actions: Map<string, ActionDefinition[]>;
  inputs: Inputs;
  results: Results;
}

/**
 * The contracts file as the checker sees it during a run: every name is there, and each type is worked out
 * when first needed. Sources may thus use `ActionResult<"users.get">`, or import the mappings.
 */
export function standInText(
  services: ServiceDefinition[],
  slots: Slots,
  ready: () => Answers,
  noteDemand: (name: string) => void,
): string {
  const named = new Set<string>();
  const isNew = (name: string) => !named.has(name) && named.add(name);
  // A listener may take its own annotation from the mapping, and that must not ask for itself again.
  const pending = new Set<string>();
  const slot = (name: string, getType: (answers: Answers) => ts.Type) =>
    slots.shape(() => {
      noteDemand(name);
      return getType(ready());
    });
  const lazy = (role: string, name: string, getShape: (answers: Answers) => Shape) =>
    slot(name, (answers) => {
      const { types, inputs } = answers;
      const key = `${role} ${name}`;
      if (pending.has(key)) return types.checker.getUnknownType();
      pending.add(key);
      const type = inputs.annotations.whileFillingMapping(() => typeFromShape(types, getShape(answers)));
      pending.delete(key);
      return type;
    });
  // A handler that is checked against the mapping is expected to return its own result, which says nothing.
  const resultOf = ({ types, actions, results }: Answers, name: string) => {
    const isOwnExpectation = ({ handler }: ActionDefinition) =>
      handler?.value.kind === "function" &&
      !handler.value.node.type &&
      types.definitionCalls.inProgress.has(handler.value.node);
    return (
      (actions.get(name)?.some(isOwnExpectation) ? undefined : results.ofName(name)) ??
      types.checker.getUnknownType()
    );
  };
  const model: Model = {
    services: services.map(({ fullName, prefix, open, actions }) => ({
      name: fullName,
      prefix,
      open,
      actions: actions
        .filter(({ name }) => isNew(name))
        .map(({ name, localName, visibility }) => ({
          name,
          localName,
          visibility,
          params: lazy("params", name, ({ actions, inputs }) =>
            unionOf((actions.get(name) ?? []).map((action) => inputs.ofAction(action).shape)),
          ),
          paramsSource: "none",
          result: slot(name, (answers) => resultOf(answers, name)),
        })),
    })),
    events: [...eventsByName(services)].map(([name, event]) => ({
      name,
      payload: lazy("payload", name, ({ types, inputs }) => inferEvent(types, inputs, name, event).payload),
      payloadSource: "none",
    })),
    channels: [...channelsByName(services)].map(([name, channel]) => ({
      name,
      payload: lazy("message", name, ({ types, inputs }) => inferEvent(types, inputs, name, channel).payload),
      payloadSource: "none",
    })),
    declarations: {},
  };
  return printContracts(model);
}
