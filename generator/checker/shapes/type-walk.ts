import type { Declarations, Element, Keyword, Shape } from "../../contracts/shape";
import { intersectionOf, keyword, literal, unionOf } from "../../contracts/shape-builders";
import { ts } from "../../load/compiler";
import { compareText } from "../../support/compare";
import { limits } from "../../support/limits";
import { findUnresolvedBase, isErrorType } from "../unresolved";
import { byName, enumShapes, isWrittenOut, nameHint } from "./named-types";
import { hasSymbolKeys, objectShape } from "./object-types";
import type { ShapeReader } from "./shape-reader";

/** Something that made a shape less exact than its type. The message continues "The result of x ...". */
export interface Problem {
  code: "unresolved-type" | "generic-type" | "type-limit" | "lost-brand";
  message: string;
}

export class PastLimit extends Error {}

const { TypeFlags: Flags } = ts;

const keywords: [ts.TypeFlags, Keyword][] = [
  [Flags.Any, "any"],
  [Flags.Unknown, "unknown"],
  [Flags.Never, "never"],
  [Flags.Void, "void"],
  [Flags.Undefined, "undefined"],
  [Flags.Null, "null"],
  [Flags.String | Flags.StringMapping, "string"],
  [Flags.Number, "number"],
  [Flags.Boolean, "boolean"],
  [Flags.BigInt, "bigint"],
  [Flags.ESSymbolLike, "symbol"],
  [Flags.NonPrimitive, "object"],
];

/** A type that is met twice is written twice up to this many parts, and declared beyond. */
const largestRepeat = 40;

/** The walk over one type. */
export class TypeWalk {
  readonly problems: Problem[] = [];
  /** The fields that lead to the part being read. */
  readonly path: string[] = [];
  private readonly met = new Map<ts.Type, { shape?: Shape; size: number; id?: string }>();
  private depth = 0;
  private size = 0;
  private declared = 0;

  constructor(
    readonly shapeReader: ShapeReader,
    private readonly label: string,
  ) {}

  visit(type: ts.Type): Shape {
    if (++this.size > limits.typeSize || this.depth > limits.typeDepth) throw new PastLimit();
    const simple = this.simpleShape(type);
    if (simple) return simple;
    this.depth++;
    const shape = byName(this, type) ?? this.anonymousShape(type);
    this.depth--;
    return shape;
  }

  /** What a type is made of, whatever name it has. */
  structureOf(type: ts.Type): Shape {
    const { checker } = this.shapeReader;
    if (type.isUnion()) {
      const { enums, others } = enumShapes(this, type.types);
      // The checker orders members by when it first met them, and declarations are named in order of use.
      const members = [...enums, ...others.map((member) => this.visit(member))].map((shape) => ({
        shape,
        key: JSON.stringify(shape),
      }));
      return unionOf(
        members.sort((left, right) => compareText(left.key, right.key)).map(({ shape }) => shape),
      );
    }
    if (type.isIntersection()) return this.intersectionShape(type);
    if (type.flags & Flags.TemplateLiteral) {
      const { texts, types } = type as ts.TemplateLiteralType;
      return { kind: "template", texts: [...texts], spans: types.map((span) => this.visit(span)) };
    }
    if (type.flags & Flags.Instantiable) {
      const isThis =
        type.isTypeParameter() &&
        Boolean(type.symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface));
      if (!isThis)
        this.complain(
          "generic-type",
          `depends on the type parameter in \`${checker.typeToString(type)}\``,
          "so its constraint stands there. Annotate it with a concrete type",
        );
      const constraint = checker.getBaseConstraintOfType(type);
      return constraint && constraint !== type ? this.visit(constraint) : keyword("unknown");
    }
    if (checker.isTupleType(type)) return this.tupleShape(type as ts.TupleTypeReference);
    if (checker.isArrayType(type)) {
      const [element = checker.getAnyType()] = checker.getTypeArguments(type as ts.TypeReference);
      return {
        kind: "array",
        element: this.visit(element),
        ...(type.symbol.name === "ReadonlyArray" && { readonly: true }),
      };
    }
    if (findUnresolvedBase(checker, type.symbol?.declarations)) {
      const mend = "so the fields that it inherits are missing. Install the missing package or its typings";
      this.complain("unresolved-type", "extends a type that does not resolve", mend);
    }
    return objectShape(this, type);
  }

  /** The anonymous types that turned out to be recursive, or large and repeated. */
  declarations(): Declarations {
    const entries = [...this.met].flatMap(([type, { id, shape }]) =>
      id && shape ? [[id, { name: nameHint(type), shape }]] : [],
    );
    return Object.fromEntries(entries);
  }

  private complain(code: Problem["code"], what: string, mend: string): void {
    if (this.problems.some((problem) => problem.code === code)) return;
    this.problems.push({
      code,
      message: `${what}${this.path.length > 0 ? ` (at ${this.path.join(".")})` : ""}, ${mend}`,
    });
  }

  private simpleShape(type: ts.Type): Shape | undefined {
    if (isErrorType(type)) {
      const mend =
        "so it is any there. Install the missing package or its typings, or mend the compile error";
      this.complain("unresolved-type", "has a type that does not resolve", mend);
    }
    if (type.flags & Flags.EnumLike)
      return unionOf(enumShapes(this, type.isUnion() ? type.types : [type]).enums);
    const name = keywords.find(([flags]) => type.flags & flags)?.[1];
    if (name) return keyword(name);
    if (type.flags & Flags.BooleanLiteral)
      return literal(this.shapeReader.checker.typeToString(type) === "true");
    if (!type.isLiteral()) return undefined;
    const { value } = type;
    return typeof value === "object"
      ? { kind: "bigint-literal", digits: `${value.negative ? "-" : ""}${value.base10Value}` }
      : literal(value);
  }

  private anonymousShape(type: ts.Type): Shape {
    // Every cycle passes through an object or an alias, and those make the better declarations.
    const isContainer = type.isUnion() || this.shapeReader.checker.isArrayType(type);
    if (isContainer && !type.aliasSymbol) return this.structureOf(type);
    const earlier = this.met.get(type);
    if (earlier?.shape && !earlier.id && earlier.size <= largestRepeat) {
      this.size += earlier.size;
      return earlier.shape;
    }
    const entry = earlier ?? { size: this.size };
    if (earlier) entry.id ??= `${this.label}~${this.declared++}`;
    else {
      this.met.set(type, entry);
      entry.shape = this.structureOf(type);
      entry.size = this.size - entry.size;
    }
    return entry.id ? { kind: "reference", id: entry.id } : (entry.shape ?? keyword("unknown"));
  }

  private intersectionShape(type: ts.IntersectionType): Shape {
    const { checker } = this.shapeReader;
    const isPlain = (member: ts.Type) =>
      isWrittenOut(this.shapeReader, member) &&
      checker.getIndexInfosOfType(member).every((index) => index.type.flags & (Flags.Any | Flags.Unknown));
    if (type.types.every(isPlain)) return objectShape(this, type);
    const members = type.types.map((member) => ({ member, shape: this.visit(member) }));
    // A brand that cannot be imported has lost its only key, and says nothing any more.
    const isLostBrand = ({ member, shape }: (typeof members)[number]) =>
      shape.kind === "object" && shape.fields.length === 0 && hasSymbolKeys(checker, member);
    if (!this.shapeReader.isStandalone && members.some(isLostBrand))
      this.complain(
        "lost-brand",
        "has a brand that cannot be imported",
        "so its plain type stands there. Export the branded type",
      );
    return intersectionOf(members.filter((each) => !isLostBrand(each)).map(({ shape }) => shape));
  }

  private tupleShape(type: ts.TupleTypeReference): Shape {
    const { elementFlags, readonly } = type.target;
    const types = this.shapeReader.checker.getTypeArguments(type).slice(0, elementFlags.length);
    const elements = types.map((element, index): Element => {
      const flags = elementFlags[index] ?? 0;
      return {
        shape: this.visit(element),
        ...(flags & ts.ElementFlags.Optional && { optional: true }),
        ...(flags & ts.ElementFlags.Variable && { rest: true }),
      };
    });
    return { kind: "tuple", elements, ...(readonly && { readonly }) };
  }
}
