import { link } from "../contracts/link";
import { type ActionContract, type EventContract, type Model, mapContracts } from "../contracts/model";
import { keyword } from "../contracts/shape-builders";
import type { Warn } from "../support/diagnostics";

/** The model and its text, in which each type that would not compile is `unknown`, or for params `any`. */
export function compilable(
  model: Model,
  print: (model: Model) => string,
  errorIn: (text: string) => string | undefined,
  warn: Warn,
): { model: Model; text: string } {
  const text = print(model);
  if (errorIn(text) === undefined) return { model, text };
  const widened = mapContracts(model, (shape, role, owner: ActionContract | EventContract) => {
    const alone = {
      ...model,
      services: [],
      events: [{ name: "tried", payload: shape, payloadSource: "none" as const }],
    };
    const error = errorIn(print(link(alone)));
    if (error === undefined) return shape;
    const message = `The ${role} of ${owner.name} would not compile as written out: ${error}. It is left untyped. Annotate it with an exported or a simpler type.`;
    warn("uncompilable-type", message, owner.place);
    return keyword(role === "params" ? "any" : "unknown");
  });
  const mended = link(widened);
  return { model: mended, text: print(mended) };
}
