import { printShape } from "../../generator/print/type-text";

const naming = { reference: (id) => id, imported: (shape) => shape.name };

/** A shape as TypeScript on one line, however the printer would break it. */
export function typeText(shape) {
  return printShape(shape, naming)
    .replace(/\s*\n\s*/g, " ")
    .replaceAll("; }", " }");
}
