import { createHash } from "node:crypto";
import { compareNames } from "../support/compare";
import type { Declarations, Shape } from "./shape";
import { keyword, mapParts } from "./shape-builders";

const hash = (text: string) => createHash("sha1").update(text).digest("base64");

/** A shape's meaning as text, without comments or field order. `refer` describes a reference. */
function describe(shape: Shape, refer: (id: string) => string): string {
  if (shape.kind === "reference") return `#${refer(shape.id)}`;
  if (shape.kind === "keyword") return shape.name;
  if (shape.kind === "union" || shape.kind === "intersection") {
    return `${shape.kind}(${shape.members.map((member) => describe(member, refer)).sort()})`;
  }
  const bare = shape.kind === "object" ? { ...shape, fields: shape.fields.toSorted(compareNames) } : shape;
  const flat = mapParts(bare, (part) => ({ kind: "reference", id: describe(part, refer) }));
  return hash(
    JSON.stringify(flat, (key, value) =>
      key === "doc" || key === "constraints" || key === "default" || (value === false && key !== "value")
        ? undefined
        : value,
    ),
  );
}

/** Equal for shapes that say the same thing, whatever their comments, field order or declaration ids. */
export function fingerprint(root: Shape, declarations: Declarations): string {
  const order = new Map<string, number>();
  const refer = (id: string) => {
    if (!order.has(id)) order.set(id, order.size);
    return String(order.get(id));
  };
  const parts = [describe(root, refer)];
  for (const id of order.keys()) parts.push(describe(declarations[id]?.shape ?? keyword("unknown"), refer));
  return hash(parts.join("\n"));
}

/**
 * Maps each id to the first one whose declaration has the same name and says the same thing. Namesakes start
 * as one class, which is split until nothing tells its members apart; a fingerprint of each would walk the
 * whole graph once for every declaration.
 */
export function firstEquals(ids: string[], declarations: Declarations): Map<string, string> {
  const classify = (keyOf: (id: string) => string) => {
    const firsts = new Map<string, string>();
    const sizes = new Map<string, number>();
    const classes = new Map<string, string>();
    for (const id of ids) {
      const key = keyOf(id);
      const first = firsts.get(key) ?? id;
      firsts.set(key, first);
      sizes.set(first, (sizes.get(first) ?? 0) + 1);
      classes.set(id, first);
    }
    return { classes, sizes };
  };
  let current = classify((id) => declarations[id]?.name ?? "");
  for (;;) {
    const { classes, sizes } = current;
    const classOf = (id: string) => classes.get(id) ?? id;
    current = classify((id) => {
      const shape = sizes.get(classOf(id)) === 1 ? undefined : declarations[id]?.shape;
      return `${classOf(id)} ${shape ? describe(shape, classOf) : ""}`;
    });
    if (current.sizes.size === sizes.size) return classes;
  }
}
