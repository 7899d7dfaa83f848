import { mergeDefaults } from "../evaluate/deep-merge";
import { pastLimit } from "../evaluate/evaluator";
import type { External, Member, ObjectValue, Value } from "../evaluate/value";
import { asObject, choice, member, newObject, primitive } from "../evaluate/value-builders";
import { alternatives, isExactly, oneOrMany, own } from "../evaluate/value-queries";
import { limits } from "../support/limits";
import { knownMixin } from "./mixins";
import { throughWrapper } from "./package-wrappers";

/** An action or an event as one schema wrote it. */
export interface Layer {
  definition: Value;
  declaration: Member;
}

/** A schema with its mixins merged in, by the rules of Moleculer's `mergeSchemas`. */
export interface MergedSchema {
  name: Value | undefined;
  version: Value | undefined;
  settings: Value | undefined;
  /** Each action's layers, the winner first. `false` stands only where nothing was below it to remove. */
  actions: Map<string, Layer[]>;
  events: Map<string, Layer[]>;
  methods: Map<string, Member>;
  emits: Map<string, Member>;
  /** Service-level hooks by their key, each list in the order in which it runs. */
  hooks: Record<"before" | "after" | "error", Map<string, Value[]>>;
  /** The `merged` hooks, in the order in which they run. */
  mergedHooks: Member[];
  /** Every member, of the schema that won it. A `merged` hook may read any of them. */
  members: Map<string, Member>;
  /** What may add or change actions in ways that cannot be read. */
  gaps: { value: Value; part: "schema" | "mixin" | "actions" | "events" | "merged" }[];
  /** Every mixin that went in, at any depth. */
  mixins: Value[];
  /** It has something that only a service or a mixin has. */
  isServiceLike: boolean;
}

/** The schema of a package's mixin, where that can be had. */
export type ReadMixin = (mixin: External) => ObjectValue | undefined;

export function mergeSchema(
  value: Value,
  readMixin: ReadMixin,
  path: Value[] = [],
  done = new Map<Value, MergedSchema>(),
): MergedSchema {
  const known = done.get(value);
  if (known) return known;
  const isEndless = path.includes(value) || path.length > limits.callDepth;
  const object = isEndless
    ? asObject(pastLimit(value, "is a mixin of itself, or of mixins nested too deeply"))
    : ((value.kind === "external" ? (path.length > 0 ? readMixin : knownMixin)(value) : undefined) ??
      asObject(throughWrapper(value)));
  const schema = readSchemaObject(object, path.length > 0);
  const below = oneOrMany(own(object, "mixins"))
    .map((mixin) => {
      const options = alternatives(mixin).map((option) => ({
        ...mergeSchema(option, readMixin, [...path, value], done),
      }));
      for (const [index, option] of options.entries())
        option.mixins = [...option.mixins, alternatives(mixin)[index] ?? mixin];
      return options.length > 1 ? eitherOf(options, mixin) : (options[0] ?? schema);
    })
    .reduceRight<MergedSchema | undefined>(
      (loser, winner) => (loser ? over(winner, loser) : winner),
      undefined,
    );
  const merged = below ? over(schema, below) : schema;
  done.set(value, merged);
  return merged;
}

export function readSchemaObject(object: ObjectValue, isMixin: boolean): MergedSchema {
  const gaps: MergedSchema["gaps"] = object.gaps.map((value) => ({
    value,
    part: isMixin ? "mixin" : "schema",
  }));
  const section = (key: string) => asObject(own(object, key) ?? primitive(undefined, object));
  const layers = (part: "actions" | "events") => {
    gaps.push(...section(part).gaps.map((value) => ({ value, part })));
    return new Map(
      [...section(part).members].map(([key, declaration]) => [
        key,
        [{ definition: declaration.value, declaration }],
      ]),
    );
  };
  const hooks = (stage: string) => {
    const { members, gaps: unread } = asObject(own(section("hooks"), stage) ?? primitive(undefined, object));
    const lists = new Map([...members].map(([key, each]) => [key, oneOrMany(each.value)]));
    return unread.length > 0 ? lists.set("*", [...(lists.get("*") ?? []), ...unread]) : lists;
  };
  const merged = object.members.get("merged");

  const holds = (key: string, ...kinds: Value["kind"][]) =>
    alternatives(own(object, key) ?? primitive(undefined, object)).some((each) =>
      [...kinds, "unknown", "external"].includes(each.kind),
    );
  return {
    name: own(object, "name"),
    version: own(object, "version"),
    settings: own(object, "settings"),
    actions: layers("actions"),
    events: layers("events"),
    methods: section("methods").members,
    emits: section("emits").members,
    hooks: { before: hooks("before"), after: hooks("after"), error: hooks("error") },
    mergedHooks: oneOrMany(merged?.value).map((hook) => member(hook, hook === merged?.value ? merged : hook)),
    members: object.members,
    gaps,
    mixins: [],
    isServiceLike:
      ["actions", "events", "emits"].some((key) => holds(key, "object", "namespace")) ||
      holds("mixins", "array", "object") ||
      [...section("channels").members.values()].some(
        ({ value }) => (own(value, "handler") ?? value).kind === "function",
      ),
  };
}

function over(winner: MergedSchema, loser: MergedSchema): MergedSchema {
  const pick = (key: "name" | "version") =>
    winner[key] && loser[key] ? mergeDefaults(winner[key], loser[key]) : (winner[key] ?? loser[key]);
  const stack = <Item>(upper: Map<string, Item[]>, lower: Map<string, Item[]>) => {
    const lists = new Map(lower);
    for (const [key, items] of upper)
      lists.set(key, [...items, ...(lower.get(key) ?? [])].slice(0, limits.callDepth));
    return lists;
  };
  const actions = stack(winner.actions, loser.actions);
  for (const [key, [top]] of winner.actions) {
    // A `false` that something stands on has had its say, and does not hide what comes below it later.
    const layers = actions.get(key)?.filter(({ definition }) => !isExactly(definition, false)) ?? [];
    if (top && isExactly(top.definition, false)) actions.delete(key);
    else actions.set(key, layers);
  }
  return {
    name: pick("name"),
    version: pick("version"),
    settings: loser.settings ? mergeDefaults(winner.settings, loser.settings) : winner.settings,
    actions,
    events: stack(winner.events, loser.events),
    methods: new Map([...loser.methods, ...winner.methods]),
    emits: new Map([...loser.emits, ...winner.emits]),
    hooks: {
      before: stack(loser.hooks.before, winner.hooks.before),
      after: stack(winner.hooks.after, loser.hooks.after),
      error: stack(winner.hooks.error, loser.hooks.error),
    },
    mergedHooks: [...new Set([...loser.mergedHooks, ...winner.mergedHooks])],
    members: new Map([...loser.members, ...winner.members]),
    gaps: [...new Set([...winner.gaps, ...loser.gaps])],
    mixins: [...new Set([...winner.mixins, ...loser.mixins])],
    isServiceLike: winner.isServiceLike || loser.isServiceLike,
  };
}

/** A conditional mixin: whatever any alternative has may be there. */
function eitherOf(options: MergedSchema[], origin: Value): MergedSchema {
  const absent = primitive(undefined, origin);
  const either = (read: (option: MergedSchema) => Value | undefined) =>
    choice(
      options.map((option) => read(option) ?? absent),
      origin,
    );
  const all = options
    .map((option) => ({ ...option, actions: new Map() }))
    .reduceRight((loser, winner) => over(winner, loser) as typeof loser);
  for (const [key, [first]] of options.flatMap((option) => [...option.actions])) {
    if (!first || all.actions.has(key)) continue;
    const definition = either((option) =>
      option.actions.has(key) ? flatten(option.actions.get(key) ?? []) : undefined,
    );
    all.actions.set(key, [{ definition, declaration: first.declaration }]);
  }
  for (const [key, method] of all.methods)
    all.methods.set(
      key,
      member(
        either((option) => option.methods.get(key)?.value),
        method,
      ),
    );
  return { ...all, name: either((option) => option.name), version: either((option) => option.version) };
}

/** A definition as an object: a bare function, or something unreadable, stands as its handler. */
export function asDefinition(value: Value, declaration: Member): Value {
  const inner = throughWrapper(value);
  if (inner.kind === "choice")
    return choice(
      inner.options.map((option) => asDefinition(option, declaration)),
      inner,
    );
  return inner.kind === "object" || inner.kind === "primitive"
    ? inner
    : newObject(declaration, [["handler", member(inner, declaration)]]);
}

/** The layers of one action or event, deep-merged. */
export function flatten(layers: Layer[]): Value {
  return layers
    .map(({ definition, declaration }) => asDefinition(definition, declaration))
    .reduceRight((loser, winner) => mergeDefaults(winner, loser));
}
