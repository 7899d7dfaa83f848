import { constraintsOf } from "../contracts/constraints";
import { builtinFormats } from "../contracts/json-builtins";
import type { Declarations, Doc, Element, ObjectShape, Shape } from "../contracts/shape";
import { keyword } from "../contracts/shape-builders";
import { isKeyword, resolveShape } from "../contracts/shape-queries";
import { compareText } from "../support/compare";

export type Schema = Record<string, unknown>;

const dialect = "https://json-schema.org/draft/2020-12/schema";

export function annotations(doc: Doc | undefined): Schema {
  const note = doc?.deprecated ? `Deprecated: ${doc.deprecated}` : "";
  const description = [doc?.text, note].filter(Boolean).join("\n\n");
  return { ...(description && { description }), ...(doc?.deprecated !== undefined && { deprecated: true }) };
}

/** A schema that needs nothing from outside itself, for a shape in its JSON form (see wire/json-form.ts). */
export function jsonSchemaOf(root: Shape, declarations: Declarations, isInput: boolean): Schema {
  const writer = new SchemaWriter(declarations, "#/$defs/");
  // Tools look for `properties` at the top, so a named root is written there, and in `$defs` only if it recurs.
  const named = root.kind === "reference" ? declarations[root.id] : undefined;
  const schema = { ...annotations(named?.doc), ...writer.schemaOf(named?.shape ?? root, isInput) };
  const definitions = writer.definitions(isInput);
  return {
    $schema: dialect,
    ...schema,
    ...(definitions.length > 0 && { $defs: Object.fromEntries(definitions) }),
  };
}

/** Writes schemas that share their named types, which stand under `prefix`. */
export class SchemaWriter {
  private readonly names = new Map<string, string>();
  private readonly taken: Set<string>;
  private isInput = false;

  constructor(
    private readonly declarations: Declarations,
    private readonly prefix: string,
    reserved: string[] = [],
  ) {
    this.taken = new Set(reserved);
  }

  schemaOf(shape: Shape, isInput: boolean): Schema {
    this.isInput = isInput;
    return this.write(shape);
  }

  /** The named types that the schemas so far refer to. */
  definitions(isInput: boolean): [string, Schema][] {
    const definitions: [string, Schema][] = [];
    for (const [id, name] of this.names) {
      const declaration = this.declarations[id];
      definitions.push([
        name,
        declaration ? { ...annotations(declaration.doc), ...this.schemaOf(declaration.shape, isInput) } : {},
      ]);
    }
    return definitions;
  }

  private write = (shape: Shape): Schema => {
    switch (shape.kind) {
      case "keyword":
        if (isKeyword(shape, "any", "unknown")) return {};
        if (shape.name === "object") return { anyOf: [{ type: "object" }, { type: "array" }] };
        return isKeyword(shape, "string", "number", "boolean", "null")
          ? { type: shape.name, ...keywordsOf(shape) }
          : { not: {} };
      case "literal":
        return { type: typeof shape.value, const: shape.value };
      case "template":
        return { type: "string", pattern: patternOf(shape.texts, shape.spans) };
      case "array":
        return { type: "array", items: this.write(shape.element), ...keywordsOf(shape) };
      case "tuple":
        return this.tuple(shape.elements);
      case "object":
        return this.object(shape);
      case "union":
        return this.union(shape.members);
      case "intersection":
        return this.intersection(shape.members);
      case "global":
        return { type: "string", format: builtinFormats.get(shape.name) };
      case "reference":
        return { $ref: this.prefix + this.nameOf(shape.id) };
      default:
        return { not: {} };
    }
  };

  private nameOf(id: string): string {
    let name = this.names.get(id);
    if (name !== undefined) return name;
    const wish = (this.declarations[id]?.name ?? "Type").replace(/\W/g, "_");
    name = wish;
    for (let rank = 2; this.taken.has(name); rank++) name = `${wish}_${rank}`;
    this.taken.add(name);
    this.names.set(id, name);
    return name;
  }

  /** An index signature speaks only of the keys that no member names, which `allOf` could not say. */
  private intersection(members: Shape[]): Schema {
    const objects = members.map((member) => resolveShape(member, this.declarations));
    const named = new Set(
      objects.flatMap((each) => (each.kind === "object" ? each.fields.map(({ name }) => name) : [])),
    );
    const parts = objects.map((each, index) => {
      if (each.kind !== "object" || !each.indexes) return members[index] as Shape;
      const others = [...named].filter((name) => !each.fields.some((field) => field.name === name));
      return {
        ...each,
        fields: [
          ...each.fields,
          ...others.map((name) => ({ name, shape: keyword("unknown"), optional: true })),
        ],
      };
    });
    return { allOf: parts.map(this.write) };
  }

  /** Sorted, because the checker orders members by when it first met them. */
  private union(members: Shape[]): Schema {
    const values = members.flatMap((member) => (member.kind === "literal" ? [member.value] : []));
    const lists = ["string", "number", "boolean"].flatMap((type) => {
      const listed = values.filter((value) => typeof value === type);
      listed.sort((left, right) => (type === "string" ? compareText(`${left}`, `${right}`) : +left - +right));
      return listed.length > 0 ? [{ type, enum: listed }] : [];
    });
    const rank = (shape: Shape) =>
      JSON.stringify([isKeyword(shape, "null"), shape], (key, value) =>
        key === "id" ? this.declarations[value]?.name : value,
      );
    const others = members
      .filter((member) => member.kind !== "literal")
      .map((member) => ({ member, rank: rank(member) }))
      .sort((left, right) => compareText(left.rank, right.rank));
    const [first = {}, ...rest] = [...lists, ...others.map(({ member }) => this.write(member))];
    return rest.length > 0 ? { anyOf: [first, ...rest] } : first;
  }

  private tuple(elements: Element[]): Schema {
    const restAt = elements.findIndex((element) => element.rest);
    const head = restAt < 0 ? elements : elements.slice(0, restAt);
    // No keyword counts from the end, so what follows a rest element may stand anywhere among its items.
    const tail = elements.slice(head.length).map((element) => element.shape);
    return {
      type: "array",
      ...(head.length > 0 && { prefixItems: head.map((element) => this.write(element.shape)) }),
      items: tail.length > 0 && this.union(tail),
      minItems: elements.filter((element) => !element.optional && !element.rest).length,
    };
  }

  /** Other keys stay allowed: a value may always hold more than its type says. */
  private object({ fields, indexes = [] }: ObjectShape): Schema {
    const properties = fields.map(({ name, shape, doc, default: usual }) => [
      name,
      { ...annotations(doc), ...this.write(shape), ...(usual !== undefined && { default: usual }) },
    ]);
    // A result's `unknown` may be `undefined`, whose key is dropped.
    const required = fields.filter(
      ({ optional, shape }) => !optional && (this.isInput || !isKeyword(shape, "any", "unknown")),
    );
    const others = indexes.find(({ key }) => key.kind !== "template" && !isKeyword(key, "number"));
    const patterns = indexes
      .filter((index) => index !== others)
      .map(({ key, value }) => [
        key.kind === "template" ? patternOf(key.texts, key.spans) : patternOf(["", ""], [key]),
        this.write(value),
      ]);
    return {
      type: "object",
      ...(properties.length > 0 && { properties: Object.fromEntries(properties) }),
      ...(required.length > 0 && { required: required.map((field) => field.name) }),
      ...(patterns.length > 0 && { patternProperties: Object.fromEntries(patterns) }),
      ...(others && {
        additionalProperties: !isKeyword(others.value, "never", "undefined") && this.write(others.value),
      }),
    };
  }
}

function keywordsOf(shape: Shape): Schema {
  const { isInteger, pattern, ...others } = constraintsOf(shape) ?? {};
  return {
    ...(isInteger && { type: "integer" }),
    ...others,
    ...(pattern !== undefined && isPortable(pattern) && { pattern }),
  };
}

/** Validators of JSON Schema read a pattern with the `u` flag, which refuses some that JavaScript takes without it. */
function isPortable(pattern: string): boolean {
  try {
    return Boolean(new RegExp(pattern, "u"));
  } catch {
    return false;
  }
}

function patternOf(texts: string[], spans: Shape[]): string {
  const holes = spans.map((span) =>
    isKeyword(span, "number", "bigint")
      ? "[-+]?(?:[0-9]+\\.?[0-9]*|\\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
      : "[\\s\\S]*",
  );
  return `^${texts.map((text, index) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&") + (holes[index] ?? "")).join("")}$`;
}
