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
      const copy = (value.kind === "array" ? [] : {}) as Record<string, unknown>;
      copies.set(value, copy);
      const add = (key: string | number, part: Value) => {
        const plain = toPlain(part, copies);
        if (key !== "__proto__") copy[key] = plain;
        else
          Object.defineProperty(copy, key, {
            value: plain,
            enumerable: true,
            writable: true,
            configurable: true,
          });
      };
      if (value.kind === "array") for (const [index, item] of value.items.entries()) add(index, item);
      else for (const [key, each] of value.members) add(key, each.value);
      return value.gaps.length > 0 ? Object.assign(copy, { [incomplete]: true }) : copy;
    }
    default:
      return new Opaque("unknown");
  }
}
