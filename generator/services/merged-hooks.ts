import { deepCopy, isSameValue } from "../evaluate/deep-copy";
import type { Evaluator } from "../evaluate/evaluator";
import { callValue } from "../evaluate/language/calls";
import type { Member, ObjectValue, Origin, Value } from "../evaluate/value";
import { asObject, member, newArray, newObject, unknown } from "../evaluate/value-builders";
import { alternatives, own } from "../evaluate/value-queries";
import { addedRulesKey, paramsKey } from "./builtin";
import { asDefinition, flatten, type Layer, type MergedSchema, readSchemaObject } from "./merge";

/** Runs a service's `merged` hooks on a copy of its schema, as a broker does, and reads what they leave. */
export function afterMergedHooks(evaluator: Evaluator, merged: MergedSchema, origin: Origin): MergedSchema {
  if (merged.mergedHooks.length === 0) return merged;
  const before = asOneSchema(merged, origin);
  const schema = evaluator.afresh(origin, () => deepCopy(evaluator, before)) as ObjectValue;
  const unread = merged.mergedHooks.flatMap((hook) => {
    const run = () => {
      callValue(evaluator, hook.value, [schema], hook, unknown(hook));
      return evaluator.exhausted(hook);
    };
    const known = gapsOf(schema);
    const isCode = alternatives(hook.value).every(
      (each) => each.kind === "function" || each.kind === "primitive",
    );
    const failure = isCode ? evaluator.afresh(hook, run) : unknown(hook);
    return failure ? [failure] : gapsOf(schema).filter((gap) => !known.includes(gap));
  });

  const after = readSchemaObject(schema, false);
  const restored = (part: "actions" | "events") =>
    new Map(
      [...after[part]].map(([key, layers]) => [
        key,
        withLayers(part, layers, own(own(before, part), key), merged[part].get(key)),
      ]),
    );
  return {
    ...after,
    actions: restored("actions"),
    events: restored("events"),
    gaps: [
      ...merged.gaps,
      ...after.gaps.filter(({ part }) => part === "events"),
      ...unread.map((value) => ({ value, part: "merged" as const })),
    ],
    mixins: merged.mixins,
    isServiceLike: merged.isServiceLike,
  };
}

function gapsOf(schema: ObjectValue): Value[] {
  const actions = own(schema, "actions");
  return [...schema.gaps, ...(actions ? asObject(actions).gaps : [])];
}

function asOneSchema(merged: MergedSchema, origin: Origin): ObjectValue {
  const schema = newObject(origin, merged.members);
  const set = (key: string, value: Value | undefined) => value && schema.members.set(key, member(value));
  const section = (entries: [string, Member][]) =>
    entries.length > 0 ? newObject(origin, entries) : undefined;
  // Only merging with a mixin turns a bare function into an object.
  const definitions = (lists: Map<string, Layer[]>) =>
    [...lists].flatMap(([key, layers]): [string, Member][] =>
      layers[0]
        ? [
            [
              key,
              member(
                merged.mixins.length > 0 ? flatten(layers) : layers[0].definition,
                layers[0].declaration,
              ),
            ],
          ]
        : [],
    );
  for (const key of ["name", "version", "settings"] as const) set(key, merged[key]);
  for (const key of ["actions", "events"] as const) set(key, section(definitions(merged[key])));
  for (const key of ["methods", "emits"] as const) set(key, section([...merged[key]]));
  const stages = Object.entries(merged.hooks).flatMap(([stage, lists]): [string, Member][] => {
    const hooks = section([...lists].map(([key, list]) => [key, member(newArray(origin, list))]));
    return hooks ? [[stage, member(hooks)]] : [];
  });
  set("hooks", section(stages));
  return schema;
}

/**
 * A definition keeps its layers as far as the hooks left it alone. One merged object would lose what only they
 * tell: that Zod's schemas do not merge key by key, and that every layer's listener and action hooks run.
 */
function withLayers(
  part: "actions" | "events",
  result: Layer[],
  given: Value | undefined,
  layers: Layer[] | undefined,
): Layer[] {
  const [now] = result;
  if (!now || !given || !layers) return result;
  const { definition, declaration } = now;
  if (isSameValue(definition, given)) return layers;
  if (definition.kind !== "object" || given.kind !== "object") return result;
  const isKept = (key: string) => isSameValue(own(definition, key), own(given, key));
  const layered = ["params", "hooks", ...(part === "events" ? ["handler"] : [])].filter(isKept);
  const select = (object: ObjectValue, isLayered: boolean) => ({
    ...object,
    members: new Map([...object.members].filter(([key]) => layered.includes(key) === isLayered)),
  });
  const top = select(definition, false);
  const rules = own(definition, "params");
  if (rules && !isKept("params") && top.members.has(paramsKey)) {
    const added = [...asObject(rules).members].filter(
      ([key, rule]) => !isSameValue(rule.value, own(own(given, "params"), key)),
    );
    top.members.set(addedRulesKey, member(newObject(rules, added)));
  }
  const below = layers.map((layer) => ({
    ...layer,
    definition: select(asObject(asDefinition(layer.definition, layer.declaration)), true),
  }));
  return [{ definition: top, declaration }, ...below];
}
