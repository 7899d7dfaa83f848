import { link, shapesOf } from "../contracts/link";
import { type Model, mapContracts } from "../contracts/model";
import type { Shape } from "../contracts/shape";
import { keyword } from "../contracts/shape-builders";
import { isKeyword, partsOf } from "../contracts/shape-queries";
import type { Warn } from "../support/diagnostics";

/** Plain data always compiles, and most contracts are that. Sparing them spares most runs a second checker. */
function mayFail(shape: Shape): boolean {
  if (shape.kind === "object") {
    const { fields, indexes = [] } = shape;
    if (
      indexes.length > 0 &&
      (fields.length + indexes.length > 1 || !indexes.every(({ key }) => isKeyword(key, "string")))
    )
      return true;
  } else if (shape.kind === "global") return shape.name !== "Date";
  else if (!["keyword", "literal", "array", "union"].includes(shape.kind)) return true;
  return partsOf(shape).some(mayFail);
}

/** The model and its text, in which each type that would not compile is `unknown`, or for params `any`. */
export function compilable(
  model: Model,
  print: (model: Model) => string,
  errorIn: (text: string) => string | undefined,
  warn: Warn,
): { model: Model; text: string } {
  const errorAmong = (shapes: Shape[]) => {
    const events = shapes.map((payload, index) => ({
      name: `tried${index}`,
      payload,
      payloadSource: "none" as const,
    }));
    return events.length > 0
      ? errorIn(print(link({ ...model, services: [], events, channels: [] })))
      : undefined;
  };
  const doubtful = new Set(shapesOf(model).filter(mayFail));
  if (errorAmong([...doubtful]) === undefined) return { model, text: print(model) };
  const widened = mapContracts(model, (shape, role, owner) => {
    const error = doubtful.has(shape) ? errorAmong([shape]) : undefined;
    if (error === undefined) return shape;
    const message = `The ${role} of ${owner.name} would not compile as written out: ${error}. It is left untyped. Annotate it with an exported or a simpler type.`;
    warn("uncompilable-type", message, owner.place);
    return keyword(role === "params" ? "any" : "unknown");
  });
  const mended = link(widened);
  return { model: mended, text: print(mended) };
}
