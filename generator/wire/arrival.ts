import type { ObjectShape, Shape } from "../contracts/shape";
import { keyword, mapParts, optionalField, unionOf } from "../contracts/shape-builders";
import { isNamed } from "../contracts/shape-queries";
import { DerivedDeclarations } from "./derived";
import { JsonForm } from "./json-form";
import type { Wire } from "./wire";

/** A value as it may arrive: untouched from a local service, through JSON from a remote one. */
export class Arrival {
  private readonly json: JsonForm;
  private readonly derived: DerivedDeclarations;

  /** The declarations in `stillUsed` stay in the file as they are, so their changed copies need other names. */
  constructor(
    private readonly wire: Wire,
    stillUsed: { has(id: string): boolean },
  ) {
    this.json = new JsonForm(wire, "type");
    this.derived = new DerivedDeclarations(wire.declarations, "arrived", (name, id) =>
      stillUsed.has(id) && wire.changes({ kind: "reference", id }) ? `Received${name}` : name,
    );
  }

  /** A whole result or payload. */
  ofMessage(shape: Shape): Shape {
    const { streams, data } = this.wire.splitStreams(shape);
    // A file stream arrives as a plain one.
    const piped: Shape[] = streams.map((each) => (each.kind === "import" ? readable : each));
    const isLost = this.wire.mayVanish(data, false) && this.wire.changes(data);
    return unionOf([...piped, this.of(data), keyword(isLost ? "undefined" : "never")]);
  }

  private of = (shape: Shape): Shape => {
    const { wire } = this;
    if (shape.kind === "reference") return this.derived.reference(shape.id, this.of);
    if (isNamed(shape) || wire.toJson(shape))
      return wire.changes(shape) ? unionOf([shape, this.json.of(shape)]) : shape;
    switch (shape.kind) {
      case "array":
      case "tuple":
        return mapParts(shape, (item) =>
          unionOf([this.of(item), keyword(wire.mayVanish(item) ? "null" : "never")]),
        );
      case "object":
        return this.ofObject(shape);
      case "union":
        return mapParts(shape, this.of);
      case "intersection":
        if (wire.brandedPrimitive(shape)) return shape;
        return shape.members.some((member) => isNamed(member) && wire.changes(member))
          ? unionOf([shape, this.json.of(shape)])
          : mapParts(shape, this.of);
      default:
        return shape;
    }
  };

  private ofObject(shape: ObjectShape): Shape {
    const fields = shape.fields.map((field) => {
      const arrived = { ...field, shape: this.of(field.shape) };
      return !field.optional && (field.isUnsent || this.wire.mayVanish(field.shape))
        ? optionalField(arrived)
        : arrived;
    });
    // An index signature must cover the fields, which may have turned optional.
    const hasLoosened = fields.some((field, index) => field.optional && !shape.fields[index]?.optional);
    const indexes = shape.indexes?.map((index) => ({
      ...index,
      value: unionOf([this.of(index.value), keyword(hasLoosened ? "undefined" : "never")]),
    }));
    return { ...shape, fields, ...(indexes && { indexes }) };
  }
}

const readable: Shape = {
  kind: "import",
  module: "node:stream",
  path: ["Readable"],
  name: "Readable",
  args: [],
  of: "class",
};
