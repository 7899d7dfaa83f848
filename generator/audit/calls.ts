import { ts, walk } from "../load/compiler";
import { accessedKey, isAccess, written } from "../load/syntax";
import type { Send } from "../references/call-sites";
import type { ServiceDefinition } from "../services/definitions";
import { didYouMean, listOf, nearest } from "../support/suggest";
import { checkParams, givenBy, whereAllObject } from "./arguments/check";
import type { Scene, Verdict } from "./context";
import { asWarning, type Remark } from "./findings";
import type { Receiver } from "./handlers/callees";

export function judgeCall(scene: Scene, send: Send, names: string[]): Verdict {
  const { catalog, receivers } = scene;
  const { target: node } = send;
  const misses = names.filter((name) => !catalog.names.has(name)).map((name) => catalog.explain(name, node));
  const known = names.filter((name) => catalog.names.has(name));
  const hidden = known.filter((name) => !catalog.reaches(name, ({ visibility }) => visibility !== "private"));
  const remarks: Remark[] = [
    ...misses.flatMap(({ remark }) => remark ?? []),
    ...hidden.map((name) => {
      const message = `"${name}" is private, so the broker does not find it. Use this.actions.${catalog.definitionsOf(name)[0]?.key}(...) within its service, or widen its visibility.`;
      return { isError: true, code: "private-action", message, node };
    }),
  ];
  // A name that a type or a shared mixin merely allows may never be sent. Each branch of `a ? "x" : "y"` is meant.
  const isEachMeant = ts.isExpression(node) && ts.isConditionalExpression(written(node));
  const isProven = isEachMeant || remarks.filter(({ isError }) => isError).length === names.length;
  const ofNames = isProven ? remarks : remarks.map(asWarning);
  const obstacle = misses.find((miss) => miss.obstacle)?.obstacle;
  if (misses.length > 0 || hidden.length > 0) return { remarks: ofNames, obstacle };
  const ends = known.flatMap((name): Receiver[] => {
    const own = catalog.definitionsOf(name).map((action) => receivers.of(action));
    const foreign = (catalog.foreign.actions.get(name) ?? []).map((read) => ({
      label: name,
      declared: read(),
    }));
    return own.length > 0 ? own : foreign;
  });
  return judgeParams(scene, send, ends);
}

/** `this.actions.key(...)` */
export function judgeSiblingCall(scene: Scene, send: Send, key: string): Verdict {
  const { target: node, services = [] } = send;
  const actionsOf = (service: ServiceDefinition) => service.actions.filter((action) => action.key === key);
  const actions = services.flatMap(actionsOf);
  if (actions.length > 0)
    return judgeParams(
      scene,
      send,
      actions.map((action) => scene.receivers.of(action)),
    );
  const [service] = services;
  if (!service || services.some(({ open }) => open)) return { remarks: [], obstacle: "open-service" };
  if (isTestedFor(node, key)) return { remarks: [] };
  const keys = service.actions.map((action) => action.key);
  const meant = service.actions.find(({ localName }) => localName === key)?.key ?? nearest(key, keys);
  const mend = didYouMean(meant, keys.length > 0 ? `It has ${listOf(keys)}.` : "Add the action.");
  const message = `The service ${service.fullName} has no "${key}" in this.actions. ${mend}`;
  return { remarks: [{ isError: true, code: "unknown-action", message, node }] };
}

/** `this.actions.key?.()`, or a call in a function that first looks whether the action is there. */
function isTestedFor(name: ts.Node, key: string): boolean {
  if (ts.isOptionalChain(name.parent.parent)) return true;
  let isMentioned = false;
  walk(ts.findAncestor(name, ts.isFunctionLike) ?? name, (node) => {
    const { parent } = node;
    const isCallee = ts.isCallExpression(parent) && written(parent.expression) === node;
    const isKey = ts.isStringLiteral(node)
      ? node.text === key && !isAccess(parent)
      : accessedKey(node) === key;
    isMentioned ||= isKey && !isCallee && /\bactions\b/.test(parent.getText());
  });
  return isMentioned;
}

/** The call reaches one of `ends`. */
function judgeParams({ inference }: Scene, send: Send, ends: Receiver[]): Verdict {
  if (!ends.every(({ schema, declared }) => schema || declared) || ends.length === 0) return { remarks: [] };
  const given = givenBy(inference, send);
  return {
    remarks: whereAllObject(ends.map((receiver) => checkParams(inference, send, given, receiver))),
    hasUntypedParams: given.some(({ kind }) => kind === "unknown"),
  };
}
