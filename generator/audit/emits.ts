import type { TypeQueries } from "../checker/type-queries";
import { definesEvent, isPattern, matchesPattern } from "../contracts/event-names";
import { own, textOf } from "../evaluate/value-queries";
import type { CallSite } from "../references/reference";
import type { ListenerDefinition, ServiceDefinition } from "../services/definitions";
import { didYouMean, nearest } from "../support/suggest";
import { type Argument, argumentOf } from "./arguments/argument";
import { checkParams, paramsArgument, whereAllObject } from "./arguments/check";
import { channelContractsOf, checkConsumed, consumersOf } from "./channels";
import type { AuditContext, Verdict } from "./context";
import { asWarning, type Finding } from "./findings";
import type { Callee } from "./handlers/callees";

/** Judges the sending to an event, or to a channel, which has no wildcards and no groups to choose. */
export function judgeEmit(context: AuditContext, site: CallSite, names: string[]): Verdict {
  const { types, services } = context;
  const isChannel = site.kind === "channel";
  const unheard = names.flatMap(
    (name) => (isChannel ? checkConsumed : checkHeard)(context, name, site) ?? [],
  );
  const given = paramsArgument(types, site);
  const groups = isChannel ? "all" : groupsOf(types, site);
  let isAsked = false;
  const outcomes = names.map((name) => {
    const listeners = (isChannel ? consumersOf : listenersOf)(services, name).filter(
      (each) => !Array.isArray(groups) || groups.includes(groupOf(each)),
    );
    const heard = listeners.flatMap((listener) => {
      const callee = context.callees.of(listener);
      isAsked ||= Boolean(callee.schema ?? callee.declared);
      // A wildcard's handler may tell its events apart, so its annotation binds none of them.
      const asked = isPattern(listener.name) ? { ...callee, declared: undefined } : callee;
      const findings = checkParams(types.declarations, site, given, asked);
      return groups === "unknown" ? findings.map(asWarning) : findings;
    });
    const contracts = (isChannel ? channelContractsOf : contractsOf)(context, name);
    const promised = contracts.flatMap((contract) => checkParams(types.declarations, site, given, contract));
    // A payload serves all who hear it, so a key is of no use only if none of them wants it.
    const all = [...promised, ...heard];
    const isUnwanted = ({ node }: Finding) =>
      all.filter((each) => each.node === node).length >= listeners.length + contracts.length &&
      (isChannel || !hasWiderAudience(context, name));
    const kept = all.filter(
      (finding) => finding.isError || finding.code !== "unknown-payload" || isUnwanted(finding),
    );
    return withoutEchoes(kept);
  });
  return {
    findings: [...unheard, ...whereAllObject(outcomes)],
    hasUntypedParams: isAsked && given.some(({ kind }) => kind === "unknown"),
  };
}

/** Several listeners that miss one key, or dislike one value, make one finding. */
function withoutEchoes(findings: Finding[]): Finding[] {
  const keyOf = ({ code, node, message }: Finding) => `${code} ${node.pos} ${/"[^"]*"/.exec(message)}`;
  const errorsFirst = findings.toSorted((left, right) => Number(right.isError) - Number(left.isError));
  return errorsFirst.filter(
    (finding) => errorsFirst.find((each) => keyOf(each) === keyOf(finding)) === finding,
  );
}

function listenersOf(services: ServiceDefinition[], name: string): ListenerDefinition[] {
  return services
    .flatMap(({ listeners }) => listeners)
    .filter((listener) => matchesPattern(name, listener.name));
}

const hasWiderAudience = ({ subscriptions }: AuditContext, name: string) =>
  subscriptions.some((pattern) => matchesPattern(name, pattern));

/** What `emits` and other contracts promise of an event. */
function contractsOf({ services, inputs, catalog }: AuditContext, name: string): Callee[] {
  const label = `the event ${name}`;
  const emitted = services.flatMap((service) => {
    const schema = service.emits.get(name);
    const reader = { service, subject: `The payload of "${name}"`, annotation: () => undefined };
    return schema ? [inputs.read([schema], reader)?.shape] : [];
  });
  const foreign = (catalog.foreign.events.get(name) ?? []).map((read) => read());
  return [...emitted, ...foreign].map((declared) => ({ label, declared }));
}

function checkHeard(context: AuditContext, name: string, { target: node }: CallSite): Finding | undefined {
  const { services, catalog, subscriptions } = context;
  const patterns = [
    ...services.flatMap(({ listeners, emits }) => [...listeners.map((each) => each.name), ...emits.keys()]),
    ...catalog.foreign.events.keys(),
    ...subscriptions,
  ];
  const matching = patterns.filter((pattern) => matchesPattern(name, pattern));
  // Moleculer's own events need no listener of ours.
  if (matching.some(definesEvent) || (name.startsWith("$") && !definesEvent(name))) return undefined;
  const who =
    matching.length > 0
      ? `Only a catch-all listener ("${matching[0]}") hears`
      : "No listener in this project hears";
  const mend = didYouMean(
    nearest(name, patterns),
    "If it is meant for others, declare it under emits or in EventsMapping.",
  );
  return { isError: false, code: "unheard-event", message: `${who} "${name}". ${mend}`, node };
}

function groupOf({ options, service }: ListenerDefinition): string {
  return textOf(own(options, "group")) ?? service.name;
}

/** The groups that an event is sent to, from a name, a list, or `{ groups }`. */
function groupsOf(types: TypeQueries, { options, bindings }: CallSite): string[] | "all" | "unknown" {
  const read = ([given, ...others]: Argument[]): string[] | "all" | "unknown" => {
    if (!given || others.length > 0) return "unknown";
    if (given.kind === "absent" || given.kind === "null") return "all";
    if (given.kind === "object") return read(given.field("groups"));
    if (given.kind === "string" && typeof given.value === "string") return [given.value];
    if (given.kind !== "array" || given.length === undefined) return "unknown";
    const groups = given.items().map(read);
    return groups.every(Array.isArray) ? (groups.length > 0 ? groups.flat() : "all") : "unknown";
  };
  return options ? read(argumentOf(types, options, bindings)) : "all";
}
