import { builtinForm, builtinFormats, emptied } from "../contracts/json-builtins";
import type { Field, ObjectShape, Shape } from "../contracts/shape";
import { intersectionOf, keyword, mapParts, unionOf } from "../contracts/shape-builders";
import { isKeyword } from "../contracts/shape-queries";
import type { JsonView } from "../print/schemas-file";
import { DerivedDeclarations } from "./derived";
import { isBigInt, type Wire } from "./wire";

const never = keyword("never");

/** What `JSON.parse(JSON.stringify(value))` gives. What JSON leaves out, or refuses, is `never`. */
export class JsonForm {
  private readonly derived: DerivedDeclarations;
  private readonly returned: DerivedDeclarations;

  constructor(
    private readonly wire: Wire,
    /** For a schema, a Date stays a Date, to be written as a string with a format. */
    private readonly use: "schema" | "type",
  ) {
    const rename = (name: string) => (use === "type" ? `${name}Json` : name);
    this.derived = new DerivedDeclarations(wire.declarations, use, rename);
    this.returned = new DerivedDeclarations(wire.declarations, `returned ${use}`, rename);
  }

  of = (shape: Shape): Shape => {
    const { wire } = this;
    if (shape.kind === "reference") return this.derived.reference(shape.id, this.of);
    const toJson = wire.toJson(shape);
    if (!toJson) return this.withoutToJson(shape);
    const isAgain = wire.alternatives(toJson.result).some((each) => wire.toJson(each));
    const form = isAgain ? this.asReturned(toJson.result) : this.of(toJson.result);
    return unionOf([form, toJson.isOptional ? this.withoutToJson(shape) : never]);
  };

  /** JSON calls `toJSON` once: what that returns is taken as it is, even if it has the method too. */
  private asReturned = (shape: Shape): Shape => {
    if (shape.kind === "reference") return this.returned.reference(shape.id, this.asReturned);
    if (shape.kind === "union") return mapParts(shape, this.asReturned);
    const behind = this.wire.behind(shape);
    return behind ? this.asReturned(behind) : this.withoutToJson(shape);
  };

  private withoutToJson(shape: Shape): Shape {
    const { wire } = this;
    switch (shape.kind) {
      case "global":
      case "import":
        if (this.use === "schema" && shape.kind === "global" && builtinFormats.has(shape.name)) return shape;
        return builtinForm(shape) ?? this.of(wire.behind(shape) as Shape);
      case "array":
      case "tuple":
        return mapParts(shape, (item) =>
          unionOf([this.of(item), wire.mayVanish(item) ? keyword("null") : never]),
        );
      case "object":
        return this.ofObject(shape);
      case "union":
        return mapParts(shape, this.of);
      case "intersection": {
        if (wire.mayVanish(shape)) return never;
        const core =
          wire.brandedPrimitive(shape) ??
          shape.members.find(
            (each) => each.kind === "array" || builtinFormats.has(each.kind === "global" ? each.name : ""),
          );
        if (core) return this.of(core);
        // Of a map or a set with fields of its own, just those are sent.
        const sent = shape.members.filter((each) => builtinForm(each) !== emptied);
        return sent.length > 0 ? intersectionOf(sent.map(this.of)) : emptied;
      }
      default:
        return isBigInt(shape) || wire.mayVanish(shape) ? never : shape;
    }
  }

  private ofObject({ fields, indexes }: ObjectShape): Shape {
    const kept = fields.flatMap((field): Field[] => {
      const shape = this.of(field.shape);
      if (!field.isUnsent && !this.wire.mayVanish(field.shape)) return [{ ...field, shape }];
      return isKeyword(shape, "never") ? [] : [{ ...field, shape, optional: true }];
    });
    const open = indexes
      ?.filter(({ key }) => !isKeyword(key, "symbol"))
      .map((index) => ({ ...index, value: this.of(index.value) }));
    return { kind: "object", fields: kept, ...(open?.length && { indexes: open }) };
  }
}

export function jsonViewOf(wire: Wire): JsonView {
  const json = new JsonForm(wire, "schema");
  return {
    declarations: wire.declarations,
    formOf(shape, whenAbsent) {
      const { streams, data } = wire.splitStreams(shape);
      return streams.length > 0
        ? undefined
        : unionOf([json.of(data), wire.mayVanish(data) ? whenAbsent : never]);
    },
  };
}
