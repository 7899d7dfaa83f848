import type { Shape } from "../../contracts/shape";
import { keyword } from "../../contracts/shape-builders";
import type { ObjectValue, Origin, Primitive, Value } from "../../evaluate/value";
import { member, newArray, newObject, primitive } from "../../evaluate/value-builders";
import type { Builtin, BuiltinHost, BuiltinParams } from "../builtin";

/** A part of a described schema that already is a value, or that is made once its origin is known. */
export class Part {
  constructor(readonly at: (origin: Origin) => Value) {}
}

export type Describe = (host: BuiltinHost) => Shape;

export function gives(shape: Describe, takes?: Describe): Part {
  return new Part(
    ({ node, scope }): Builtin => ({ kind: "builtin", node, scope, shape, ...(takes && { takes }) }),
  );
}

/** A handler or method with more to it, such as params that narrow its result. */
export function chooses(
  shape: Describe,
  more: Pick<Builtin, "takes" | "choices" | "entities" | "isSynchronous">,
): Part {
  return new Part(({ node, scope }): Builtin => ({ kind: "builtin", node, scope, shape, ...more }));
}

export function knownParams(knowledge: Pick<BuiltinParams, "overwrites" | "rewrite" | "refine">): Part {
  const shape = () => keyword("unknown");
  return new Part(
    ({ node, scope }): BuiltinParams => ({ kind: "builtin", node, scope, shape, ...knowledge }),
  );
}

/** Plain data as the evaluator would have read it, so that it merges like a project's own schema. */
export function schemaAt(origin: Origin, data: object): ObjectValue {
  const convert = (part: unknown): Value => {
    if (part instanceof Part) return part.at(origin);
    if (Array.isArray(part)) return newArray(origin, part.map(convert));
    return typeof part === "object" && part !== null
      ? schemaAt(origin, part)
      : primitive(part as Primitive["value"], origin);
  };
  const entries = Object.entries(data).filter(([, part]) => part !== undefined);
  return newObject(
    origin,
    entries.map(([key, part]) => [key, member(convert(part), origin)]),
  );
}

export const optional = (type: string) => ({ type, optional: true });
export const wholeNumber = { type: "number", integer: true, optional: true, convert: true };
export const textOrList = [optional("string"), { type: "array", optional: true, items: "string" }];
