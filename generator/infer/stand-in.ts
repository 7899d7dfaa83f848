import type { Slots } from "../checker/slots";
import { typeFromShape } from "../checker/snippets";
import type { Model } from "../contracts/model";
import type { Shape } from "../contracts/shape";
import { unionOf } from "../contracts/shape-builders";
import type { ts } from "../load/compiler";
import { printContracts } from "../print/contracts-file";
import type { ActionDefinition } from "../services/definitions";
import { eventsByName } from "../services/events";
import { inferEvent } from "./events";
import type { Inference } from "./inference";
import { inferParams } from "./params/inputs";

/**
 * The contracts file as the checker sees it during a run: every name is there, and each type is worked out
 * when first needed. Sources may thus use `ActionResult<"users.get">`, or import the mappings.
 */
export function standInText(inference: Inference, slots: Slots): string {
  const named = new Set<string>();
  const isNew = (name: string) => !named.has(name) && named.add(name);
  // A listener may take its own annotation from the mapping, and that must not ask for itself again.
  const pending = new Set<string>();
  const slot = (name: string, getType: () => ts.Type) =>
    slots.shape(() => {
      inference.run.memory?.noteDemand(inference.project.outFile, name);
      return getType();
    });
  const lazy = (role: string, name: string, getShape: () => Shape) =>
    slot(name, () => {
      const key = `${role} ${name}`;
      if (pending.has(key)) return inference.checker.getUnknownType();
      pending.add(key);
      const { isFillingMapping } = inference;
      inference.isFillingMapping = true;
      const type = typeFromShape(inference, getShape());
      inference.isFillingMapping = isFillingMapping;
      pending.delete(key);
      return type;
    });
  // A handler that is checked against the mapping is expected to return its own result, which says nothing.
  const isOwnExpectation = ({ handler }: ActionDefinition) =>
    handler?.value.kind === "function" &&
    !handler.value.node.type &&
    inference.inProgress.has(handler.value.node);
  const resultOf = (name: string) =>
    inference.actions.get(name)?.some(isOwnExpectation) ? undefined : inference.results.ofName(name);
  const model: Model = {
    services: inference.services.map(({ fullName, prefix, open, actions }) => ({
      name: fullName,
      prefix,
      open,
      actions: actions
        .filter(({ name }) => isNew(name))
        .map(({ name, localName, visibility }) => ({
          name,
          localName,
          visibility,
          params: lazy("params", name, () =>
            unionOf(
              (inference.actions.get(name) ?? []).map((action) => inferParams(inference, action).shape),
            ),
          ),
          paramsSource: "none",
          result: slot(name, () => resultOf(name) ?? inference.checker.getUnknownType()),
        })),
    })),
    events: [...eventsByName(inference.services)].map(([name, event]) => ({
      name,
      payload: lazy("payload", name, () => inferEvent(inference, name, event).payload),
      payloadSource: "none",
    })),
    declarations: {},
  };
  return printContracts(model);
}
