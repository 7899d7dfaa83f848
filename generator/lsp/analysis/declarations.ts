import { basename } from "node:path";
import type { Model } from "../../contracts/model";
import { own, textOf } from "../../evaluate/value-queries";
import type { Inference } from "../../infer/inference";
import { ts } from "../../load/compiler";
import { isFromPackage, keyText, placeOf } from "../../load/syntax";
import { nameNodeOf } from "../../references";
import { keyNodeOf } from "../../references/options";
import { located } from "../../references/reference";
import { sourceNodeOf } from "../../services/actions";
import { paramsKey } from "../../services/builtin";
import type { ActionDefinition } from "../../services/definitions";
import { listOf } from "../../support/suggest";
import type { Declared } from "../snapshot";
import { spanOf, speltAt } from "./spans";

/** Where each action, listener, declared event and service is defined. */
export function findDeclared({ services, types, actions }: Inference, model: Model): Declared[] {
  const places = new Map(
    model.services.flatMap(({ actions }) => actions.map(({ name, place }) => [name, place])),
  );
  const users = new Map<ts.Node, Set<string>>();
  for (const { actions, fullName } of services)
    for (const node of actions.flatMap(({ declarations }) => declarations))
      users.set(node, (users.get(node) ?? new Set<string>()).add(fullName));

  const ofAction = (action: ActionDefinition): Declared => {
    const { name, localName, key, service, declarations } = action;
    const option = own(action.options, "name");
    const nodes = option && textOf(option) === localName ? [option.node] : declarations.map(keyNodeOf);
    // The contract knows the function behind a wrapper.
    const place = actions.get(name)?.length === 1 ? places.get(name) : undefined;
    const file = place && types.project.files.get(place.file);
    const start = place && file?.getPositionOfLineAndCharacter(place.line - 1, place.column - 1);
    const others = declarations
      .flatMap((node) => [...(users.get(node) ?? [])])
      .filter((each) => each !== service.fullName);
    return {
      subject: "action",
      name,
      localName,
      key,
      service: service.fullName,
      span: located(nodes.find((node) => !isFromPackage(node)) ?? service.node).range,
      target:
        file && start !== undefined
          ? { file: file.fileName, start, end: start }
          : spanOf(sourceNodeOf(action)),
      renaming:
        others.length > 0 && !isFromAPackage(action)
          ? `${name} comes from a mixin that ${listOf(others)} also ${others.length > 1 ? "use" : "uses"}`
          : renamingOf(name, localName, nodes, isFromAPackage(action)),
    };
  };

  return services.flatMap((service) => {
    const ofEvent = (name: string, node: ts.Node, handler: ts.Node, isListener: boolean): Declared => {
      const isForeign =
        isFromPackage(node) ||
        !ts.isExpression(node) ||
        ts.isCallExpression(node) ||
        (!isListener && service.emits.get(name)?.value.kind === "builtin");
      return {
        subject: "event",
        name,
        service: service.fullName,
        isListener,
        span: located(isFromPackage(node) ? service.node : node).range,
        target: spanOf(isFromPackage(handler) ? service.node : handler),
        renaming: renamingOf(name, name, [node], isForeign),
      };
    };
    const nameNode = own(service.schemas[0], "name")?.node ?? service.node;
    const { fullName } = service;
    return [
      {
        subject: "service",
        name: fullName,
        service: fullName,
        span: located(nameNode).range,
        target: located(nameNode).range,
        renaming: "Only actions, events and channels can be renamed",
      } as const,
      ...service.actions.map(ofAction),
      ...service.listeners.map((listener) =>
        ofEvent(listener.name, nameNodeOf(listener), listener.handler.value.node, true),
      ),
      ...service.consumers.map(
        (consumer): Declared => ({
          ...ofEvent(consumer.name, nameNodeOf(consumer), consumer.handler.value.node, true),
          subject: "channel",
        }),
      ),
      ...[...service.emits].map(([name, { node }]) => ofEvent(name, keyNodeOf(node), node, false)),
    ];
  });
}

const isFromAPackage = ({ handler, declarations, options }: ActionDefinition) =>
  handler?.value.kind === "builtin" || options.members.has(paramsKey) || declarations.some(isFromPackage);

function renamingOf(name: string, text: string, nodes: ts.Node[], isForeign: boolean): Declared["renaming"] {
  if (isForeign) return `${name} is defined by a package`;
  const stray = nodes.find((node) => speltAt(node).form === "other" || keyText(node) !== text);
  if (stray) return `The name of ${name} is built from parts, at ${shortPlace(stray)}`;
  // A decorated method is the action's name and a method too.
  const method = nodes.find(
    ({ parent }) =>
      ts.isClassLike(parent.parent) &&
      new RegExp(`\\bthis\\.${text.replace(/\W/g, "\\$&")}\\b`).test(parent.parent.getText()),
  );
  return method
    ? `${name} is also used as a method of its class, at ${shortPlace(method)}. Give it a "name" option instead`
    : nodes.map((node) => speltAt(node));
}

const shortPlace = (node: ts.Node) => `${basename(node.getSourceFile().fileName)}:${placeOf(node).line}`;
