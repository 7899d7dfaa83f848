import type { Declarations, Shape } from "../contracts/shape";
import { type Naming, printShape } from "./type-text";

/** Names types as their authors did, where no file has to compile. */
export function plainNaming(declarations: Declarations): Naming {
  return {
    reference: (id) => declarations[id]?.name ?? "unknown",
    imported: ({ path, name }) =>
      [path[0] === undefined || path[0] === "default" ? name : path[0], ...path.slice(1)].join("."),
  };
}

/** A type on one short line, for a message. */
export function describeShape(shape: Shape, declarations: Declarations, longest = 80): string {
  const text = printShape(shape, plainNaming(declarations))
    .replace(/^ *\/\*\*[\s\S]*?\*\/\n/gm, "")
    .replace(/;?\n *\}/g, " }")
    .replace(/\n */g, " ");
  return text.length > longest ? `${text.slice(0, longest - 3)}...` : text;
}
