import { matchesPattern } from "../contracts/event-names";
import type { Visibility } from "../contracts/model";
import { warnUnreadable } from "../evaluate/unreadable";
import type { Member, ObjectValue, Value } from "../evaluate/value";
import { member } from "../evaluate/value-builders";
import {
  alternatives,
  isExactly,
  isNullish,
  oneOrMany,
  own,
  textOf,
  truthOf,
} from "../evaluate/value-queries";
import type { ts } from "../load/compiler";
import { isFromPackage, placeOf } from "../load/syntax";
import type { Warn } from "../support/diagnostics";
import type { ActionDefinition, ListenerDefinition, ServiceDefinition } from "./definitions";
import { asDefinition, flatten, type Layer, type MergedSchema } from "./merge";

const visibilities: Visibility[] = ["public", "protected", "private"];

function objectsOf(value: Value): ObjectValue[] {
  return alternatives(value).filter((each) => each.kind === "object");
}

/** The `name` option if there is one, else the key; nothing, with a warning, if it cannot be read. */
export function nameOf(
  key: string,
  options: ObjectValue,
  subject: string,
  outcome: string,
  warn: Warn,
): string | undefined {
  const given = own(options, "name");
  if (!given || truthOf(given) === false) return key;
  const name = textOf(given);
  if (name === undefined) {
    warnUnreadable(warn, given, {
      code: "unreadable-name",
      subject: `The name of ${subject}`,
      outcome,
      mend: "Write it as a constant",
    });
  }
  return name;
}

/** Kept apart because schemas of other libraries do not merge key by key as fastest-validator's do. */
function paramsOf(layers: Layer[], options: ObjectValue): Member[] {
  const merged = options.members.get("params");
  if (!merged || isNullish(merged.value)) return [];
  const definitions = layers.map(({ definition, declaration }) => asDefinition(definition, declaration));
  if (definitions.some((each) => each.kind === "choice")) return [merged];
  const given = definitions.flatMap((each) =>
    each.kind === "object" ? (each.members.get("params") ?? []) : [],
  );
  const cleared = given.findIndex((each) => isExactly(each.value, null));
  const standing = given.slice(0, cleared < 0 ? undefined : cleared).filter((each) => !isNullish(each.value));
  // A bare `{}` is of no kind, and inherits whatever lies below it.
  const first = standing.findIndex(
    ({ value }) => value.kind !== "object" || value.members.size + value.gaps.length > 0,
  );
  return standing.slice(Math.max(first, 0));
}

export function defineActions(
  service: ServiceDefinition,
  schema: MergedSchema,
  warn: Warn,
): ActionDefinition[] {
  return [...schema.actions].flatMap(([key, layers]) =>
    objectsOf(flatten(layers)).flatMap((options) => {
      const subject = `the action "${key}" of ${service.fullName}`;
      const localName = nameOf(key, options, subject, "any name is accepted for that service", warn);
      service.open ||= localName === undefined;
      if (localName === undefined) return [];
      const declarations = layers.map((layer) => layer.declaration.node);
      const given = options.members.get("handler");
      const handler = given && !isNullish(given.value) ? given : options.gaps[0] && member(options.gaps[0]);
      if (!handler && !service.open) {
        // A conditional mixin, in the case where it is absent, leaves an amendment with nothing to amend.
        if (!layers.some((layer) => layer.definition.kind === "choice")) {
          const message = `The action "${key}" of ${service.fullName} has no handler, and no mixin gives it one, so a broker would refuse the service. Add a handler, or remove the action.`;
          warn("missing-handler", message, placeOf(declarations[0] ?? service.node));
        }
        return [];
      }
      const hooks = (stage: keyof MergedSchema["hooks"]) => {
        const inline = layers.flatMap(({ definition }) =>
          objectsOf(definition).flatMap((each) => oneOrMany(own(own(each, "hooks"), stage))),
        );
        const named = [...schema.hooks[stage]].filter(
          ([keys]) => keys !== "*" && keys.split("|").some((pattern) => matchesPattern(localName, pattern)),
        );
        return [...inline, ...named.flatMap(([, list]) => list), ...(schema.hooks[stage].get("*") ?? [])];
      };
      // A hook or a fallback may name a method.
      const byName = (hook: Value) =>
        hook.kind === "primitive" ? (service.methods.get(textOf(hook) ?? "")?.value ?? []) : hook;
      return {
        service,
        key,
        localName,
        name: service.prefix ? `${service.prefix}.${localName}` : localName,
        visibility: visibilities.find((each) => isExactly(own(options, "visibility"), each)) ?? "published",
        options,
        params: paramsOf(layers, options),
        handler,
        declarations,
        before: hooks("before").flatMap(byName),
        after: hooks("after").flatMap(byName),
        errorHandlers: [...hooks("error"), ...oneOrMany(own(options, "fallback"))].flatMap(byName),
      };
    }),
  );
}

/** Of two actions with one name, a broker keeps the later, provided that it is there. */
export function byStanding(
  all: ActionDefinition[],
  schema: MergedSchema,
): Pick<ServiceDefinition, "actions" | "replaced"> {
  const isSure = ({ key }: ActionDefinition) =>
    alternatives(flatten(schema.actions.get(key) ?? [])).every(({ kind }) => kind === "object");
  const winners = new Map(all.filter(isSure).map((action) => [action.name, action]));
  const isReplaced = (action: ActionDefinition) => {
    const winner = winners.get(action.name);
    return winner !== undefined && winner.key !== action.key && all.indexOf(winner) > all.indexOf(action);
  };
  return { actions: all.filter((action) => !isReplaced(action)), replaced: all.filter(isReplaced) };
}

/** What `this.actions[key]` runs. */
export function siblingsOf({ actions, replaced }: ServiceDefinition, keys: string[]): ActionDefinition[] {
  return [...actions, ...replaced].filter(({ key }) => keys.includes(key));
}

export function defineListeners(
  service: ServiceDefinition,
  schema: MergedSchema,
  isOurs: (handler: Value) => boolean,
  warn: Warn,
): ListenerDefinition[] {
  return [...schema.events].flatMap(([key, allLayers]) => {
    // Unlike an action, an event is not removed by `false`.
    const layers = allLayers.filter((layer) => layer.definition.kind !== "primitive");
    const [options] = layers.length > 0 ? objectsOf(flatten(layers)) : [];
    const name =
      options && nameOf(key, options, `the event "${key}" of ${service.fullName}`, "it is left out", warn);
    if (!options || name === undefined) return [];
    return layers.flatMap(({ definition, declaration }) =>
      objectsOf(asDefinition(definition, declaration))
        .flatMap((each) => each.members.get("handler") ?? (each.gaps[0] ? member(each.gaps[0]) : []))
        .flatMap((handlers) =>
          oneOrMany(handlers.value).map((value) =>
            member(value, value === handlers.value ? handlers : value),
          ),
        )
        .map((handler) => ({
          service,
          name,
          options,
          params: paramsOf(layers, options),
          handler,
          declarations: [declaration.node],
          asksForContext: isExactly(own(options, "context"), true) || isOurs(handler.value),
        })),
    );
  });
}

/** The definitions behind each action name. */
export function actionsByName(services: ServiceDefinition[]): Map<string, ActionDefinition[]> {
  const actions = new Map<string, ActionDefinition[]>();
  for (const action of services.flatMap((service) => service.actions))
    actions.set(action.name, [...(actions.get(action.name) ?? []), action]);
  return actions;
}

/** Where an action is written: its handler, or else its entry. A package's files are no place for a user. */
export function sourceNodeOf({ handler, declarations, service }: ActionDefinition): ts.Node {
  const nodes = handler?.value.kind === "function" ? [handler.value.node, ...declarations] : declarations;
  return nodes.find((node) => !isFromPackage(node)) ?? service.node;
}
