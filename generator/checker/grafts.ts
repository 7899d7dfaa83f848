import { ts } from "../load/compiler";
import { lazyExpression, lazyTypeNode } from "./internals";

/**
 * Edits parsed files so that the checker asks us for the types that only the model knows, such as the result
 * of `ctx.call("users.get")`. It asks at the moment that it needs one, so chains of calls resolve in
 * dependency order in a single pass, and two services that call each other form no cycle unless their
 * results do.
 */
export class Grafts {
  private readonly edits: { holder: object; key: string | number; before: unknown; after: unknown }[] = [];

  replace(node: ts.Node, getType: () => ts.Type): void {
    const parent = node.parent as unknown as Record<string, unknown>;
    const graft = ts.isTypeReferenceNode(node)
      ? Object.assign(lazyTypeNode(node, getType), { original: node })
      : lazyExpression(node, getType);
    for (const key of Object.keys(parent)) {
      const slot = parent[key];
      const index = Array.isArray(slot) ? slot.indexOf(node) : -1;
      if (index >= 0) this.set(slot as object, index, graft);
      else if (slot === node) this.set(parent, key, graft);
    }
    // A function's parameters are only in scope for what lies below the node that is its body.
    if (parent.body === graft) this.set(node, "parent", graft);
  }

  annotate(parameter: ts.ParameterDeclaration, getType: () => ts.Type): void {
    this.set(parameter, "type", lazyTypeNode(parameter.name, getType));
  }

  /** Runs `check` while the checker can find no context, and so no expected type, for an expression. */
  alone<Result>(node: ts.Expression, check: () => Result): Result {
    const { parent } = node;
    Object.assign(node, { parent: lazyExpression(node, () => undefined as never) });
    try {
      return check();
    } finally {
      Object.assign(node, { parent });
    }
  }

  /** Restores the files, for another checker or a later run. */
  undo(): void {
    for (const { holder, key, before } of this.edits.toReversed()) Reflect.set(holder, key, before);
  }

  /** Puts back what `undo` took out. */
  redo(): void {
    for (const { holder, key, after } of this.edits) Reflect.set(holder, key, after);
  }

  private set(holder: object, key: string | number, value: unknown): void {
    this.edits.push({ holder, key, before: Reflect.get(holder, key), after: value });
    Reflect.set(holder, key, value);
  }
}
