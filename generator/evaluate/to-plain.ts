import { patternIn } from "../contracts/constraints";
import { ts } from "../load/compiler";
import { incomplete, Opaque } from "./plain";
import type { Value } from "./value";

/** A value as ordinary data, with `Opaque` for the parts that have no such form. Cycles are kept. */
export function toPlain(value: Value, copies = new Map<Value, unknown>()): unknown {
  if (copies.has(value)) return copies.get(value);
  switch (value.kind) {
    case "primitive":
      return value.value;
    case "function":
    case "class":
      return new Opaque("function");
    case "external":
      if (value.module === "globalThis" && value.path === "RegExp()")
        return new Opaque(
          "regexp",
          undefined,
          ts.isRegularExpressionLiteral(value.node) ? patternIn(value.node.text) : undefined,
        );
      return new Opaque(
        "unknown",
        value.module === "globalThis" && /^[A-Z]\w*$/.test(value.path) ? value.path : undefined,
      );
    case "array":
    case "object": {
      const copy: object = value.kind === "array" ? [] : {};
      copies.set(value, copy);
      const parts =
        value.kind === "array"
          ? [...value.items.entries()]
          : [...value.members].map(([key, each]) => [key, each.value] as const);
      for (const [key, part] of parts) {
        // Defined, not assigned: the key may be `__proto__`.
        Object.defineProperty(copy, key, {
          value: toPlain(part, copies),
          enumerable: true,
          writable: true,
          configurable: true,
        });
      }
      return value.gaps.length > 0 ? Object.assign(copy, { [incomplete]: true }) : copy;
    }
    default:
      return new Opaque("unknown");
  }
}
