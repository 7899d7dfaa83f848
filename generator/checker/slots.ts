import type { Shape } from "../contracts/shape";
import { globalType } from "../contracts/shape-builders";
import { ts } from "../load/compiler";
import { walk } from "../load/syntax";
import type { Grafts } from "./grafts";

/** Places in text of our own making where the checker is handed a type that the text does not spell. */
export class Slots {
  private readonly types: (() => ts.Type)[] = [];

  text(getType: () => ts.Type): string {
    return `typeof $${this.types.push(getType) - 1}`;
  }

  shape(getType: () => ts.Type): Shape {
    return globalType(this.text(getType));
  }

  /** The type behind a shape that `shape` gave. */
  typeOf(shape: Shape): ts.Type | undefined {
    const index = shape.kind === "global" ? /^typeof \$(\d+)$/.exec(shape.name)?.[1] : undefined;
    return index === undefined ? undefined : this.types[Number(index)]?.();
  }

  /** Call this once the file is bound. */
  fill(file: ts.SourceFile, grafts: Grafts): void {
    walk(file, (node) => {
      const isSlot = ts.isTypeQueryNode(node) && ts.isIdentifier(node.exprName);
      const getType = isSlot ? this.types[Number(node.exprName.text.slice(1))] : undefined;
      if (isSlot && getType) grafts.replace(node.exprName, getType);
      return !isSlot;
    });
  }
}
