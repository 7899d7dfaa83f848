import type { Field, Keyword, ObjectShape, Shape } from "../contracts/shape";
import { isKeyword } from "../contracts/shape-queries";
import { ts } from "../load/compiler";
import { type Checker, objectType } from "./internals";
import { snippetFile } from "./shapes/shape-reader";
import type { TypeQueries } from "./type-queries";

/** What the maker of a shape knows of it besides. */
export interface Provenance {
  /** The type that a part stands for. */
  typeOf?(part: Shape): ts.Type | undefined;
  declarationOf?(field: Field): ts.Node | undefined;
}

const keywords: Record<Keyword, (checker: Checker) => ts.Type> = {
  any: (checker) => checker.getAnyType(),
  unknown: (checker) => checker.getUnknownType(),
  never: (checker) => checker.getNeverType(),
  void: (checker) => checker.getVoidType(),
  undefined: (checker) => checker.getUndefinedType(),
  null: (checker) => checker.getNullType(),
  string: (checker) => checker.getStringType(),
  number: (checker) => checker.getNumberType(),
  boolean: (checker) => checker.getBooleanType(),
  bigint: (checker) => checker.getBigIntType(),
  symbol: (checker) => checker.getESSymbolType(),
  object: (checker) => checker.getNonPrimitiveType(),
};

/**
 * Builds the checker's type for plain data, as most schemas give. Printing and parsing it costs several times as
 * much. Nothing for a shape that needs syntax: a tuple, a function, a name.
 */
export function plainType(
  types: TypeQueries,
  root: Shape,
  { typeOf, declarationOf }: Provenance = {},
): ts.Type | undefined {
  const checker = types.checker as Checker;
  const all = (shapes: Shape[]) => {
    const built = shapes.map(build);
    return built.every((type) => type !== undefined) ? built : undefined;
  };
  const buildObject = ({ fields, indexes = [] }: ObjectShape) => {
    const needsSyntax = (field: Field) =>
      field.readonly ||
      (field.doc && !declarationOf?.(field)) ||
      (field.optional && types.project.options.exactOptionalPropertyTypes);
    if (fields.length + indexes.length === 0 || fields.some(needsSyntax)) return undefined;
    if (indexes.some(({ key, readonly }) => readonly || !isKeyword(key, "string"))) return undefined;
    const [values, others] = [all(fields.map(({ shape }) => shape)), all(indexes.map(({ value }) => value))];
    if (!values || !others) return undefined;
    const members = fields.map((field, index) => {
      const type = values[index] as ts.Type;
      return {
        name: field.name,
        type: field.optional ? types.union([type, checker.getUndefinedType()]) : type,
        isOptional: Boolean(field.optional),
        declaration: declarationOf?.(field) ?? placeholderAt(index),
      };
    });
    return objectType(
      checker,
      members,
      others.map((type) => checker.createIndexInfo(checker.getStringType(), type, false)),
    );
  };
  const build = (shape: Shape): ts.Type | undefined => {
    switch (shape.kind) {
      case "keyword":
        return keywords[shape.name](checker);
      case "literal":
        return literalType(checker, shape.value);
      case "object":
        return buildObject(shape);
      case "union": {
        const members = all(shape.members);
        return members && types.union(members);
      }
      case "array": {
        const element = shape.readonly ? undefined : build(shape.element);
        return element && checker.createArrayType(element);
      }
      default:
        return typeOf?.(shape);
    }
  };
  return build(root);
}

function literalType(checker: Checker, value: string | number | boolean): ts.Type {
  if (typeof value === "boolean") return value ? checker.getTrueType() : checker.getFalseType();
  return typeof value === "string"
    ? checker.getStringLiteralType(value)
    : checker.getNumberLiteralType(value);
}

const placeholders: ts.Node[] = [];

/** Stands for the declaration of an object's field at an index, since fields are ordered by where they stand. */
function placeholderAt(index: number): ts.Node {
  placeholders[index] ??= Object.assign(
    ts.factory.createPropertySignature(undefined, "_", undefined, undefined),
    {
      pos: index,
      parent: ts.createSourceFile(snippetFile, "", ts.ScriptTarget.ESNext),
    },
  );
  return placeholders[index];
}
