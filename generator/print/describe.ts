import type { Declarations, Shape } from "../contracts/shape";
import { printShape } from "./type-text";

/** A type on one short line, for a message. */
export function describeShape(shape: Shape, declarations: Declarations, longest = 80): string {
  const text = printShape(shape, {
    reference: (id) => declarations[id]?.name ?? "unknown",
    imported: ({ path, name }) =>
      [path[0] === undefined || path[0] === "default" ? name : path[0], ...path.slice(1)].join("."),
  })
    .replace(/^ *\/\*\*[\s\S]*?\*\/\n/gm, "")
    .replace(/;?\n *\}/g, " }")
    .replace(/\n */g, " ");
  return text.length > longest ? `${text.slice(0, longest - 3)}...` : text;
}
