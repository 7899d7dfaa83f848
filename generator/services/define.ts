import { basename } from "node:path";
import type { Evaluator } from "../evaluate/evaluator";
import { warnUnreadable } from "../evaluate/unreadable";
import type { Value } from "../evaluate/value";
import { asObject, primitive } from "../evaluate/value-builders";
import {
  alternatives,
  findFault,
  isExactly,
  isNullish,
  oneOrMany,
  own,
  textOf,
} from "../evaluate/value-queries";
import type { ts } from "../load/compiler";
import type { Settings } from "../load/settings";
import { placeOf } from "../load/syntax";
import type { Warn } from "../support/diagnostics";
import { byStanding, defineActions, defineListeners } from "./actions";
import { defineConsumers } from "./channels";
import { ClosedList } from "./closed";
import type { ServiceDefinition } from "./definitions";
import type { Candidate } from "./discover";
import { warnOfGaps } from "./gaps";
import { type MergedSchema, mergeSchema } from "./merge";
import { afterMergedHooks } from "./merged-hooks";
import { withMixinEvents } from "./mixins";
import { readPackageMixin } from "./package-mixins";

/** Tells services from mixins and lookalikes, and names each as a broker would. */
export function defineServices(
  evaluator: Evaluator,
  candidates: Candidate[],
  closed: Settings["closed"],
): ServiceDefinition[] {
  const { warn } = evaluator.project;
  const done = new Map<Value, MergedSchema>();
  const read = candidates.map((candidate) => ({
    ...candidate,
    merged: mergeSchema(candidate.schema, (mixin) => readPackageMixin(evaluator, mixin), [], done),
  }));
  const mixins = new Set(read.flatMap(({ merged }) => merged.mixins));
  const usedAsMixin = new Set([...mixins].map((mixin) => mixin.node));
  // A factory or base class is probed with unknown arguments. Where the project runs it, that run counts instead.
  const runByProject = new Set(
    read.flatMap(({ schema, probed }) =>
      (schema.scope?.calls() ?? [])
        .map((frame) => frame.owner?.node ?? frame.node)
        .filter((node) => node !== probed?.node),
    ),
  );
  const namedNodes = new Set(
    read.filter(({ merged }) => textOf(merged.name)).map(({ schema }) => schema.node),
  );
  const ours = handlersOfOurHelpers(evaluator);

  const services: ServiceDefinition[] = [];
  const seen = new Map<ts.Node, Set<string>>();
  const closedList = new ClosedList(closed);
  for (const { schema, merged: written, evidence, label, probed } of read) {
    const helper = evaluator.defined.get(schema);
    if (evidence === "exported") {
      const isMixedIn = probed ? usedAsMixin.has(schema.node) : mixins.has(schema);
      const isMixin = helper
        ? helper !== "defineService"
        : label === "mixin" || (isMixedIn && label !== "service");
      const isFaulty = schema.kind === "unknown" && schema.fault?.code === "evaluation-limit";
      const isService = helper === "defineService" || (written.isServiceLike && !isNullish(written.name));
      if (isMixin || !(isService || isFaulty) || (probed && runByProject.has(probed.node))) continue;
    }
    const merged = afterMergedHooks(evaluator, written, schema);
    const name = textOf(merged.name);
    if (name === undefined || !isKnown(merged.version)) {
      const isAccountedFor =
        usedAsMixin.has(schema.node) ||
        namedNodes.has(schema.node) ||
        (probed && runByProject.has(probed.node));
      const isSomething = evidence === "registered" || merged.isServiceLike || merged.gaps.length > 0;
      if (!isAccountedFor && isSomething) warnOfUnnamed(schema, merged, warn);
      continue;
    }
    const service = defineService(name, schema, merged);
    const names = seen.get(schema.node) ?? new Set();
    if (names.has(service.fullName)) continue;
    seen.set(schema.node, names.add(service.fullName));
    service.open = warnOfGaps(
      service.fullName,
      { ...merged, gaps: closedList.remainingGaps(service.fullName, merged) },
      warn,
    );
    service.instance = evaluator.registrations.find(
      (each) => each.schema === schema && each.instance,
    )?.instance;
    service.emits = withMixinEvents(service);
    Object.assign(service, byStanding(defineActions(service, merged, warn), merged));
    service.listeners = defineListeners(service, merged, (handler) => ours.has(handler), warn);
    service.consumers = defineConsumers(service, merged, warn);
    services.push(service);
  }
  warnOfNamesakes(services, warn);
  closedList.warnOfSlips(warn);
  return services;
}

/** Whether two actions of one name agree is a matter of their types, and is judged with those. */
function warnOfNamesakes(services: ServiceDefinition[], warn: Warn): void {
  const firsts = new Map<string, ServiceDefinition>();
  for (const service of services) {
    const first = firsts.get(service.fullName) ?? service;
    firsts.set(service.fullName, first);
    const [ours, theirs] = [service, first].map(
      ({ actions }) => new Set(actions.map(({ name }) => name)),
    ) as [Set<string>, Set<string>];
    const odd = [...ours, ...theirs].find((name) => ours.has(name) !== theirs.has(name));
    if (odd === undefined) continue;
    const { file, line } = placeOf(first.node);
    const message = `${service.fullName} is also defined at ${basename(file)}:${line}, and only one of the two has ${odd}. The contract admits the actions of both. Rename one, or make them agree.`;
    warn("duplicate-service", message, placeOf(service.node));
  }
}

function isKnown(value: Value | undefined): boolean {
  return value === undefined || value.kind === "primitive";
}

function defineService(name: string, schema: Value, merged: MergedSchema): ServiceDefinition {
  const settings = asObject(merged.settings ?? primitive(undefined, schema));
  const version =
    merged.version?.kind === "primitive" && !isExactly(own(settings, "$noVersionPrefix"), true)
      ? merged.version.value
      : undefined;
  const fullName =
    version === undefined || version === null
      ? name
      : `${typeof version === "number" ? "v" : ""}${version}.${name}`;
  return {
    name,
    fullName,
    prefix: isExactly(own(settings, "$noServiceNamePrefix"), true) ? "" : fullName,
    open: false,
    node: schema.node,
    schemas: [schema, ...merged.mixins],
    settings,
    actions: [],
    replaced: [],
    listeners: [],
    consumers: [],
    methods: merged.methods,
    emits: merged.emits,
  };
}

function warnOfUnnamed(schema: Value, { name, version, gaps }: MergedSchema, warn: Warn): void {
  const outcome = "the service is left out";
  const byHand = "or declare the service by hand in ActionsMapping";
  const [part, value] = textOf(name) === undefined ? ["name", name] : ["version", version];
  const gap = gaps.find((each) => findFault(each.value))?.value ?? gaps[0]?.value;
  if (value && !isNullish(value)) {
    warnUnreadable(warn, value, {
      code: "unreadable-name",
      subject: `This service's ${part}`,
      outcome,
      mend: `Write it as a constant, ${byHand}`,
      origin: schema,
    });
  } else if (gap) {
    const subject = gap === schema ? "This service" : "This service's name";
    warnUnreadable(warn, gap, {
      code: "unreadable-service",
      subject,
      outcome,
      mend: `Give it a constant name, ${byHand}`,
      origin: schema,
    });
  } else
    warn(
      "unreadable-name",
      "This service has no name, so a broker would refuse it. Give it one.",
      placeOf(schema.node),
    );
}

/** Our `define*` helpers see to it that their event handlers get a context on any version of Moleculer. */
function handlersOfOurHelpers(evaluator: Evaluator): Set<Value> {
  const definitions = [...evaluator.defined.keys()].flatMap((schema) => {
    const events = own(schema, "events");
    return events ? [...asObject(events).members.values()].flatMap((each) => alternatives(each.value)) : [];
  });
  return new Set(
    definitions.flatMap((each) => oneOrMany(each.kind === "object" ? own(each, "handler") : each)),
  );
}
