import type { TypeSource } from "../../contracts/model";
import type { Shape } from "../../contracts/shape";
import { keyword, objectOf, unionOf } from "../../contracts/shape-builders";
import { isKeyword } from "../../contracts/shape-queries";
import { warnUnreadable } from "../../evaluate/unreadable";
import type { Member } from "../../evaluate/value";
import { member } from "../../evaluate/value-builders";
import { alternatives, findFault, isNullish } from "../../evaluate/value-queries";
import type { ts } from "../../load/compiler";
import type { ActionDefinition, ServiceDefinition } from "../../services/definitions";
import { isZodShape, isZodValue } from "../../validators/zod/values";
import type { Inference } from "../inference";
import { firstParameterOf, saysSomething } from "./annotations";
import { builtinInput, hostOf } from "./mixin-params";
import { isRules, rulesInput } from "./rules";
import { inputByType } from "./standard-schemas";
import { zodShapeInput } from "./zod-params";

export interface Input {
  shape: Shape;
  source: TypeSource;
  /** The rules that a known mixin gives the validator. `shape` also holds what it expects but never checks. */
  rules?: unknown;
}

/** Whose input is being read. */
export interface InputOwner {
  service: ServiceDefinition;
  /** Begins a sentence: "The params of users.get". */
  subject: string;
  /** The handler's own declaration of the same value, if that says anything. */
  annotation(): Shape | undefined;
}

/** A schema under `params`; else the handler's annotation; else any object. */
export function inferParams(inference: Inference, action: ActionDefinition): Input {
  const subject = `The params type of ${action.name}`;
  const annotation = () =>
    annotatedShape(inference, firstParameterOf(inference, action.handler)?.params, subject, action.handler);
  const reader = { service: action.service, subject, annotation };
  return (
    builtinInput(inference, action, reader) ??
    readInput(inference, action.params, reader) ?? {
      shape: keyword("object"),
      source: "none",
    }
  );
}

export function annotatedShape(
  inference: Inference,
  type: ts.Type | undefined,
  subject: string,
  handler: Member | undefined,
): Shape | undefined {
  return type && handler && saysSomething(inference, type)
    ? inference.shapeOf(type, subject, handler.node, "annotation")
    : undefined;
}

export function readInput(
  inference: Inference,
  [first, ...rest]: Member[],
  reader: InputOwner,
): Input | undefined {
  const shapes = first
    ? alternatives(first.value).map((value) =>
        isNullish(value)
          ? undefined
          : schemaInput(inference, [value === first.value ? first : member(value), ...rest], reader),
      )
    : [];
  if (shapes.length > 0 && shapes.every((shape) => shape !== undefined))
    // Nothing validates the events that a known mixin sends.
    return { shape: unionOf(shapes), source: first?.value.kind === "builtin" ? "annotation" : "schema" };
  const shape = reader.annotation();
  return shape && !isKeyword(shape, "any") ? { shape, source: "annotation" } : undefined;
}

function schemaInput(
  inference: Inference,
  layers: [Member, ...Member[]],
  reader: InputOwner,
): Shape | undefined {
  const [winner] = layers;
  const { value } = winner;
  const { subject, service } = reader;
  if (value.kind === "builtin") return value.shape(hostOf(inference, service));
  if (isRules(winner)) return rulesInput(inference, layers, reader);

  const shape = isZodShape(winner)
    ? zodShapeInput(inference, layers, subject)
    : inputByType(inference, winner, subject);
  const isRead = shape !== undefined && !isKeyword(shape, "any");
  if (findFault(value) || (!shape && !isZodValue(value))) {
    const outcome = isRead ? "part of it is untyped" : "only the handler's annotation is used";
    warnUnreadable(inference.warn, value, {
      code: "unreadable-params",
      subject,
      outcome,
      mend: "Build the schema from constants, or install its package",
      origin: winner,
    });
  }
  // Zod 4 types an object without fields as one that may have no keys, though it only strips them.
  const isEmpty =
    shape?.kind === "object" &&
    shape.fields.length === 0 &&
    shape.indexes?.every((index) => isKeyword(index.value, "never"));
  return isRead ? (isEmpty ? objectOf([]) : shape) : undefined;
}
