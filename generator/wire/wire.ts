import { builtinForm } from "../contracts/json-builtins";
import type { Declarations, NamedShape, Shape } from "../contracts/shape";
import { keyword, unionOf } from "../contracts/shape-builders";
import { isKeyword, isNamed, partsOf } from "../contracts/shape-queries";

/** What is known of the types that a model only names. */
export interface NamedTypes {
  /** The type's structure. The declarations that it needs are added to those given. */
  open(shape: NamedShape, declarations: Declarations): Shape;
  changes(shape: NamedShape): boolean;
  isStream(shape: NamedShape): boolean;
}

const nothingKnown: NamedTypes = {
  open: () => keyword("unknown"),
  changes: () => false,
  isStream: () => false,
};

export const isBigInt = (shape: Shape) => shape.kind === "bigint-literal" || isKeyword(shape, "bigint");

/** Answers questions about what JSON does to the shapes of one model. */
export class Wire {
  /** The model's declarations, and those that are derived from them. */
  readonly declarations: Declarations;
  private readonly unchanging = new Set<string>();

  constructor(
    declarations: Declarations,
    readonly named = nothingKnown,
  ) {
    this.declarations = { ...declarations };
  }

  /** One step behind a name. Built-in types have nothing behind them. */
  behind(shape: Shape): Shape | undefined {
    if (shape.kind === "reference") return this.declarations[shape.id]?.shape ?? keyword("unknown");
    return isNamed(shape) && !builtinForm(shape) ? this.named.open(shape, this.declarations) : undefined;
  }

  /** The members of a union, through references; through imports too, if `isOpening`. */
  alternatives(root: Shape, isOpening = true): Shape[] {
    const reached = new Set([root]);
    const found: Shape[] = [];
    for (const shape of reached) {
      const behind = isOpening || !isNamed(shape) ? this.behind(shape) : undefined;
      if (behind) reached.add(behind);
      else if (shape.kind === "union") for (const member of shape.members) reached.add(member);
      else found.push(shape);
    }
    return found;
  }

  /** Whether JSON may leave the value out: it drops such a key, and writes `null` for such an item. */
  mayVanish(shape: Shape, isOpening = true): boolean {
    return this.alternatives(shape, isOpening).some(
      (each) =>
        isKeyword(each, "undefined", "void", "symbol") ||
        each.kind === "function" ||
        (each.kind === "global" && each.name === "Function") ||
        (each.kind === "intersection" && each.members.some((member) => member.kind === "function")),
    );
  }

  /** What an object's `toJSON` returns, and whether that method may be absent. */
  toJson(shape: Shape): { result: Shape; isOptional: boolean } | undefined {
    if (shape.kind === "intersection") {
      const parts = shape.members.map((member) => this.alternatives(member));
      return parts.map(([only, other]) => (only && !other ? this.toJson(only) : undefined)).find(Boolean);
    }
    const field = shape.kind === "object" ? shape.fields.find(({ name }) => name === "toJSON") : undefined;
    const results = (field ? this.alternatives(field.shape) : [])
      .flatMap((each) => (each.kind === "intersection" ? each.members : [each]))
      .flatMap((each) => (each.kind === "function" ? [each.result] : []));
    return results.length > 0
      ? { result: unionOf(results), isOptional: Boolean(field?.optional) }
      : undefined;
  }

  /** The `string` of `string & Brand`. */
  brandedPrimitive(shape: Shape): Shape | undefined {
    const isPrimitive = (each: Shape) =>
      ["literal", "template"].includes(each.kind) ||
      isBigInt(each) ||
      isKeyword(each, "string", "number", "boolean");
    return shape.kind === "intersection" ? shape.members.find(isPrimitive) : undefined;
  }

  /** Splits off streams, which Moleculer sends by itself when one is the whole of the params or the result. */
  splitStreams(shape: Shape): { streams: Shape[]; data: Shape } {
    const members = this.alternatives(shape, false);
    const streams = members.filter((each) => isNamed(each) && this.named.isStream(each));
    return {
      streams,
      data: streams.length > 0 ? unionOf(members.filter((each) => !streams.includes(each))) : shape,
    };
  }

  /** Whether a value may arrive as something else. A dropped `undefined` does not count: it reads the same. */
  changes(root: Shape): boolean {
    const ids = new Set<string>();
    const pending = [root];
    for (let shape = pending.pop(); shape; shape = pending.pop()) {
      if (shape.kind === "reference") {
        if (!ids.has(shape.id) && !this.unchanging.has(shape.id)) pending.push(this.behind(shape) as Shape);
        ids.add(shape.id);
      } else if (isNamed(shape)) {
        if (builtinForm(shape) || this.named.changes(shape)) return true;
      } else {
        if (isBigInt(shape) || shape.kind === "function" || isKeyword(shape, "symbol")) return true;
        if (shape.kind === "object" && shape.fields.some((field) => field.isUnsent)) return true;
        const primitive = this.brandedPrimitive(shape);
        const parts = primitive ? [primitive] : shape.kind === "template" ? [] : partsOf(shape);
        const isList = shape.kind === "array" || shape.kind === "tuple";
        if (isList && parts.some((part) => this.mayVanish(part, false))) return true;
        for (const part of parts) pending.push(part);
      }
    }
    for (const id of ids) this.unchanging.add(id);
    return false;
  }
}
