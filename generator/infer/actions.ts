import { docOf, holderOf } from "../checker/docs";
import { fingerprint } from "../contracts/fingerprint";
import type { ActionContract, Visibility } from "../contracts/model";
import type { Doc, Shape } from "../contracts/shape";
import { unionOf } from "../contracts/shape-builders";
import { isKeyword } from "../contracts/shape-queries";
import { own } from "../evaluate/value-queries";
import type { ts } from "../load/compiler";
import { placeOf, walk } from "../load/syntax";
import { sourceNodeOf } from "../services/actions";
import type { ActionDefinition } from "../services/definitions";
import type { Handlers } from "./handlers";
import type { Inference } from "./inference";
import type { ResultShapes } from "./results/result-shapes";

const reach: Visibility[] = ["published", "public", "protected", "private"];

/** The contract of one name. Where several definitions share it, a call may reach any of them. */
export function inferAction(
  { types, inputs, results }: Pick<Inference, "types" | "inputs" | "results">,
  resultShapes: ResultShapes,
  definitions: [ActionDefinition, ...ActionDefinition[]],
): ActionContract {
  const [first] = definitions;
  const { name, localName } = first;
  const { declarations } = types;
  const read = definitions.map((action, index) => {
    const params = inputs.ofAction(action);
    const narrowing = definitions.length === 1 ? results.narrowingOf(action) : undefined;
    const result = narrowing?.general ?? resultShapes.of(action, String(index));
    return { action, params: params.shape, source: params.source, result, narrowing };
  });
  const unite = (role: "params" | "result"): Shape => {
    if (read.length === 1) return unionOf(read.map((each) => each[role]));
    const prints = read.map((each) => fingerprint(each[role], declarations));
    // Alternatives of one conditional definition are meant to differ.
    const rival = read.find(
      ({ action }, index) =>
        prints[index] !== prints[0] && (action.service !== first.service || action.key !== first.key),
    );
    if (rival) {
      const { file, line } = placeOf(sourceNodeOf(first));
      const message = `${name} is also defined at ${file.replace(/.*\//, "")}:${line}, with ${role === "params" ? "other params" : "another result"}, so the contract admits both. Rename one, or make them agree.`;
      types.project.warn("duplicate-action", message, placeOf(sourceNodeOf(rival.action)));
    }
    return unionOf(
      read.filter((_, index) => prints.indexOf(prints[index] ?? "") === index).map((each) => each[role]),
    );
  };
  const { handler } = first;
  const wrapped = inputs.handlers.wrappedIn(first)?.node;
  const place = placeOf(wrapped ?? sourceNodeOf(first));
  const doc = docOfAction(inputs.handlers, first);
  const [params, result] = [unite("params"), unite("result")];
  const paramsSource = read.find(({ source }) => source !== "schema")?.source ?? "schema";
  const { overloads, population } = read[0]?.narrowing ?? {};
  const takesNoParams =
    paramsSource === "none" && definitions.every((action) => inputs.handlers.readsNoParams(action));
  const untypedResult = read.find((each) => isKeyword(each.result, "any", "unknown"));
  const untyped = {
    ...(!takesNoParams &&
      (paramsSource === "none" || isKeyword(params, "any", "unknown")) && {
        params: {
          message:
            paramsSource === "none"
              ? "it has no schema, and its handler no annotation"
              : "its schema accepts anything",
          place,
        },
      }),
    ...(untypedResult && { result: resultShapes.causeOf(untypedResult.action) }),
  };
  const isInherited =
    handler?.value.kind === "builtin" || !own(own(first.service.schemas[0], "actions"), first.key);
  return {
    name,
    localName,
    visibility:
      reach.find((visibility) => definitions.some((action) => action.visibility === visibility)) ??
      "published",
    params,
    paramsSource,
    result,
    ...(overloads && { overloads }),
    ...(population && { population }),
    ...(takesNoParams && { takesNoParams }),
    ...((untyped.params ?? untyped.result) && { untyped }),
    ...(isInherited && { isInherited }),
    ...(doc && { doc }),
    place,
  };
}

/** The description nearest to the code that runs. */
export function docOfAction(handlers: Handlers, action: ActionDefinition): Doc | undefined {
  const { handler, options, declarations } = action;
  const wrapped = handlers.wrappedIn(action)?.node;
  return docOf([
    ...(wrapped ? [wrapped, holderOf(wrapped)] : []),
    ...declarations,
    holderOf(options.node),
    ...(handler ? [handler.node, holderOf(handler.value.node)] : []),
  ]);
}

/**
 * Action names, each after those that its handler mentions. Any order gives the same types; this one keeps
 * a long chain of calls from becoming a deep recursion in the checker.
 */
export function calleesFirst(actions: Map<string, ActionDefinition[]>): string[] {
  const mentioned = (name: string) => {
    const names: string[] = [];
    for (const action of actions.get(name) ?? []) {
      walk(sourceNodeOf(action), (node) => {
        const text = (node as ts.StringLiteral).text;
        if (typeof text !== "string") return;
        const target = [text, `${action.service.prefix}.${text}`].find((each) => actions.has(each));
        if (target) names.push(target);
      });
    }
    return names;
  };
  const order: string[] = [];
  const entered = new Set<string>();
  const pending = [...actions.keys()]
    .sort()
    .reverse()
    .map((name) => ({ name, isDone: false }));
  for (let step = pending.pop(); step; step = pending.pop()) {
    const { name, isDone } = step;
    if (isDone) order.push(name);
    else if (!entered.has(name)) {
      entered.add(name);
      pending.push(
        { name, isDone: true },
        ...mentioned(name).map((callee) => ({ name: callee, isDone: false })),
      );
    }
  }
  return order;
}
