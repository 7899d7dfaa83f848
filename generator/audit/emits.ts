import { definesEvent, isPattern, matchesPattern } from "../contracts/event-names";
import { own, textOf } from "../evaluate/value-builders";
import { readInput } from "../infer/params/inputs";
import type { Send } from "../references/call-sites";
import type { ListenerDefinition } from "../services/definitions";
import { didYouMean, nearest } from "../support/suggest";
import { type Given, givenOf } from "./arguments/argument";
import { checkParams, givenBy, whereAllObject } from "./arguments/check";
import type { Scene, Verdict } from "./context";
import { asWarning, type Remark } from "./findings";
import type { Receiver } from "./handlers/callees";

export function judgeEmit(scene: Scene, send: Send, names: string[]): Verdict {
  const { inference } = scene;
  const unheard = names.flatMap((name) => checkHeard(scene, name, send) ?? []);
  const given = givenBy(inference, send);
  const groups = groupsOf(scene, send);
  let isAsked = false;
  const outcomes = names.map((name) => {
    const listeners = listenersOf(scene, name).filter(
      (each) => !Array.isArray(groups) || groups.includes(groupOf(each)),
    );
    const heard = listeners.flatMap((listener) => {
      const receiver = scene.receivers.of(listener);
      isAsked ||= Boolean(receiver.schema ?? receiver.declared);
      // A wildcard's handler may tell its events apart, so its annotation binds none of them.
      const asked = isPattern(listener.name) ? { ...receiver, declared: undefined } : receiver;
      const remarks = checkParams(inference, send, given, asked);
      return groups === "unknown" ? remarks.map(asWarning) : remarks;
    });
    const contracts = contractsOf(scene, name);
    const promised = contracts.flatMap((contract) => checkParams(inference, send, given, contract));
    // A payload serves all who hear it, so a key is of no use only if none of them wants it.
    const all = [...promised, ...heard];
    const isUnwanted = ({ node }: Remark) =>
      all.filter((each) => each.node === node).length >= listeners.length + contracts.length &&
      !hasWiderAudience(scene, name);
    const kept = all.filter(
      (remark) => remark.isError || remark.code !== "unknown-payload" || isUnwanted(remark),
    );
    return withoutEchoes(kept);
  });
  return {
    remarks: [...unheard, ...whereAllObject(outcomes)],
    hasUntypedParams: isAsked && given.some(({ kind }) => kind === "unknown"),
  };
}

/** Several listeners that miss one key, or dislike one value, make one finding. */
function withoutEchoes(remarks: Remark[]): Remark[] {
  const keyOf = ({ code, node, message }: Remark) => `${code} ${node.pos} ${/"[^"]*"/.exec(message)}`;
  const errorsFirst = remarks.toSorted((left, right) => Number(right.isError) - Number(left.isError));
  return errorsFirst.filter((remark) => errorsFirst.find((each) => keyOf(each) === keyOf(remark)) === remark);
}

function listenersOf({ inference }: Scene, name: string): ListenerDefinition[] {
  return inference.services
    .flatMap(({ listeners }) => listeners)
    .filter((listener) => matchesPattern(name, listener.name));
}

const hasWiderAudience = ({ subscriptions }: Scene, name: string) =>
  subscriptions.some((pattern) => matchesPattern(name, pattern));

/** What `emits` and other contracts promise of an event. */
function contractsOf({ inference, catalog }: Scene, name: string): Receiver[] {
  const label = `the event ${name}`;
  const emitted = inference.services.flatMap((service) => {
    const schema = service.emits.get(name);
    const reader = { service, subject: `The payload of "${name}"`, annotation: () => undefined };
    return schema ? [readInput(inference, [schema], reader)?.shape] : [];
  });
  const foreign = (catalog.foreign.events.get(name) ?? []).map((read) => read());
  return [...emitted, ...foreign].map((declared) => ({ label, declared }));
}

function checkHeard(scene: Scene, name: string, { target: node }: Send): Remark | undefined {
  const { inference, catalog, subscriptions } = scene;
  const patterns = [
    ...inference.services.flatMap(({ listeners, emits }) => [
      ...listeners.map((each) => each.name),
      ...emits.keys(),
    ]),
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
function groupsOf({ inference }: Scene, { options }: Send): string[] | "all" | "unknown" {
  const read = ([given, ...others]: Given[]): string[] | "all" | "unknown" => {
    if (!given || others.length > 0) return "unknown";
    if (given.kind === "absent" || given.kind === "null") return "all";
    if (given.kind === "object") return read(given.field("groups"));
    if (given.kind === "string" && typeof given.value === "string") return [given.value];
    if (given.kind !== "array" || given.length === undefined) return "unknown";
    const groups = given.items().map(read);
    return groups.every(Array.isArray) ? (groups.length > 0 ? groups.flat() : "all") : "unknown";
  };
  return options ? read(givenOf(inference.checker, options)) : "all";
}
