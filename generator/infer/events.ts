import { docOf, holderOf } from "../checker/docs";
import type { TypeQueries } from "../checker/type-queries";
import { fingerprint } from "../contracts/fingerprint";
import type { EventContract } from "../contracts/model";
import { findClash } from "../contracts/overlap";
import { satisfyingAll } from "../contracts/satisfying-all";
import { keyword, unionOf } from "../contracts/shape-builders";
import type { Project } from "../load/project";
import { isFromPackage, parametersOf, placeOf } from "../load/syntax";
import { describeShape } from "../print/describe";
import type { ListenerDefinition } from "../services/definitions";
import { type EventDefinition, getsContext } from "../services/events";
import type { Input, Inputs } from "./params/inputs";

/** What a listener asks of the payload. Also warns of a handler that would not get what it is typed for. */
export function inferListener(
  project: Project,
  inputs: Inputs,
  listener: ListenerDefinition,
): Input | undefined {
  const { handler, service, name } = listener;
  const subject = `The payload of "${name}" in ${service.fullName}`;
  const isGivenContext = getsContext(project, listener);
  const argument = isGivenContext ? undefined : inputs.annotations.firstParameterOf(handler);
  const isTypedForContext =
    argument?.params &&
    (argument.type.getProperty("broker") || argument.type.aliasSymbol?.name === "Context");
  if (
    isTypedForContext &&
    !listener.isConsumer &&
    handler.value.kind === "function" &&
    parametersOf(handler.value.node)[0]?.type
  ) {
    const message = `The handler of "${name}" is typed for a context, but Moleculer 0.14 gives it the bare payload. Name its parameter ctx, or set context: true.`;
    project.warn("payload-not-context", message, placeOf(handler.value.node));
  }
  const annotation = () => {
    const type = isGivenContext
      ? inputs.annotations.firstParameterOf(handler)?.params
      : isTypedForContext
        ? argument?.params
        : argument?.type;
    return inputs.annotations.paramsOf(listener, type, subject);
  };
  return inputs.read(listener.params, { service, subject, annotation });
}

/** The payload is what `emits` declares; else what satisfies every listener. */
export function inferEvent(
  { project, declarations }: TypeQueries,
  inputs: Inputs,
  name: string,
  { emitters, listeners }: EventDefinition,
): EventContract {
  const declared = emitters.flatMap(({ service, schema }) => {
    const input = inputs.read([schema], {
      service,
      subject: `The payload of "${name}"`,
      annotation: () => undefined,
    });
    return input ? { ...input, service, node: schema.node } : [];
  });
  const heard = listeners.flatMap((listener) => {
    const input = inferListener(project, inputs, listener);
    return input ? { ...input, service: listener.service, node: listener.handler.node } : [];
  });
  const all = [
    ...new Map(
      [...declared, ...heard].map((each) => [fingerprint(each.shape, declarations), each] as const).reverse(),
    ).values(),
  ].reverse();

  let isDisputed = false;
  for (const [index, later] of all.entries()) {
    for (const earlier of all.slice(0, index)) {
      const clash = findClash(earlier.shape, later.shape, declarations);
      if (!clash) continue;
      isDisputed = true;
      const where = clash.path.length > 0 ? clash.path.join(".") : "the payload";
      const message = `${later.service.fullName} and ${earlier.service.fullName} disagree about "${name}": ${where} is ${describeShape(clash.right, declarations)} here and ${describeShape(clash.left, declarations)} there. Make them agree.`;
      project.warn("payload-conflict", message, placeOf(later.node));
      break;
    }
  }
  const deciding = declared.length > 0 ? declared : heard;
  const shapes = [
    ...new Map(deciding.map(({ shape }) => [fingerprint(shape, declarations), shape])).values(),
  ];
  const nodes = [
    ...emitters.map(({ schema }) => schema.node),
    ...listeners.flatMap((listener) => listener.declarations),
  ];
  const wrapped = listeners.flatMap((listener) => inputs.handlers.wrappedIn(listener)?.node ?? []);
  const doc = docOf([...nodes, ...wrapped.map(holderOf)]);
  const source =
    (emitters.length === 0 && listeners[0] && inputs.handlers.wrappedIn(listeners[0])?.node) ||
    (nodes.find((node) => !isFromPackage(node)) ?? listeners[0]?.service.node);
  return {
    name,
    payload:
      shapes.length === 0
        ? keyword("unknown")
        : isDisputed || declared.length > 0
          ? unionOf(shapes)
          : satisfyingAll(shapes, declarations),
    payloadSource:
      deciding.length === 0
        ? "none"
        : deciding.some(({ source }) => source === "schema")
          ? "schema"
          : "annotation",
    ...(doc && { doc }),
    ...(source && { place: placeOf(source) }),
  };
}
