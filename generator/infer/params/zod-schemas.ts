import { docOf } from "../../checker/docs";
import { plainType } from "../../checker/plain-types";
import { Slots } from "../../checker/slots";
import { simpleGlobal, typeFromText } from "../../checker/snippets";
import type { TypeQueries } from "../../checker/type-queries";
import type { Shape } from "../../contracts/shape";
import { keyword } from "../../contracts/shape-builders";
import type { Evaluator } from "../../evaluate/evaluator";
import { readVariable } from "../../evaluate/language/variables";
import type { External, Origin, Value } from "../../evaluate/value";
import { asObject, primitive } from "../../evaluate/value-builders";
import { isExactly } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import { isFromPackage } from "../../load/syntax";
import { importOf } from "../../load/variables";
import { printShape } from "../../print/type-text";
import { zodCallOf } from "../../validators/zod/calls";
import { type Side, type ZodPart, ZodReader } from "../../validators/zod/read";
import { isZodValue } from "../../validators/zod/values";
import { sideOfField } from "./standard-schemas";

/** The options of ZodParams that leave the handler's type as it is. */
const typeless = /^(?:strict|strictObject|strip|superRefine|refine)$/;

/** Zod schemas as values, with the checker standing by for the parts that need it. */
export class ZodSchemas {
  /** By package and name: `z.any()` has one type, however often it is written. */
  private readonly plainTypes = new Map<string, ts.Type>();
  private readonly outputs = new Map<External, ts.Type | undefined>();

  constructor(
    private readonly types: TypeQueries,
    private readonly evaluator: Evaluator,
  ) {}

  /** Reads what callers send. Problems are reported at `node`. */
  inputReader(subject: string, node: ts.Node): ZodReader {
    return this.reader("input", (type, origin) =>
      this.types.shapeOf(
        type,
        subject,
        node,
        `${origin.node.getSourceFile().fileName}:${origin.node.pos}-${origin.node.end}`,
      ),
    );
  }

  /** What the handler gets from a Zod schema or a ZodParams. Nothing where only Zod's own types can tell. */
  output(schema: External): ts.Type | undefined {
    if (!this.outputs.has(schema)) {
      // A callback in the schema may lead back here, and then gets Zod's own type.
      this.outputs.set(schema, undefined);
      this.outputs.set(schema, this.readOutput(schema));
    }
    return this.outputs.get(schema);
  }

  private readOutput(schema: External): ts.Type | undefined {
    const { types } = this;
    const slots = new Slots();
    const reader = this.reader("output", (type) =>
      type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)
        ? keyword(type.flags & ts.TypeFlags.Any ? "any" : "unknown")
        : slots.shape(() => type),
    );
    const part =
      schema.path === "ZodParams()"
        ? this.ofInstance(reader, schema)
        : isZodValue(schema)
          ? reader.read(schema)
          : undefined;
    if (!part?.fields) return undefined;
    const plain = plainType(types, part.shape, {
      typeOf: (shape) => slots.typeOf(shape) ?? simpleGlobal(types, shape),
      declarationOf: (field) => reader.declarations.get(field),
    });
    return (
      plain ??
      typeFromText(types, () => printShape(part.shape, { reference: String, imported: String }), slots)
    );
  }

  /** Answers `typeof params.context` and `z.infer<typeof schema>` for the checker. */
  graft(query: ts.TypeQueryNode): void {
    const { checker, grafts } = this.types;
    const { exprName, parent } = query;
    if (ts.isQualifiedName(exprName)) {
      const { left, right } = exprName;
      if (right.text !== "context" || !ts.isIdentifier(left)) return;
      grafts.replace(exprName, () => {
        const value = this.constantAt(left);
        return (value?.path === "ZodParams()" && this.output(value)) || checker.getTypeAtLocation(exprName);
      });
    } else if (ts.isTypeReferenceNode(parent) && ts.isQualifiedName(parent.typeName)) {
      const { left, right } = parent.typeName;
      if (!/^(?:infer|output|TypeOf)$/.test(right.text) || !ts.isIdentifier(left)) return;
      grafts.replace(parent, () => {
        const isZod = /^zod(?:\/|$)/.test(importOf(checker, left)?.module ?? "");
        const value = isZod ? this.constantAt(exprName) : undefined;
        return (value && zodCallOf(value) && this.output(value)) || checker.getTypeFromTypeNode(parent);
      });
    }
  }

  /** The call that made a constant at the top of a file, if no annotation gives it another type. */
  private constantAt(name: ts.Identifier): External | undefined {
    const { evaluator } = this;
    const { checker, program } = this.types;
    const symbol = checker.getSymbolAtLocation(name);
    const file = program.getSourceFile(name.getSourceFile().fileName);
    const declaration = (
      symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
    )?.valueDeclaration;
    if (!file || !declaration || !ts.isVariableDeclaration(declaration) || declaration.type) return undefined;
    if (!ts.isSourceFile(declaration.parent.parent.parent)) return undefined;
    const value = evaluator.afresh({ node: name, scope: undefined }, () =>
      readVariable(name, evaluator.modules.scopeOf(file)),
    );
    // Through `const other = schema as Wider`, the value would be the same and its type another.
    return value.kind === "external" && value.node === declaration.initializer ? value : undefined;
  }

  private ofInstance(
    reader: ZodReader,
    { args: [source, options] = [], node }: External,
  ): ZodPart | undefined {
    if (!source || (node as ts.NewExpression).typeArguments) return undefined;
    const { members, gaps } = asObject(options ?? primitive(undefined, source));
    const given = [...members].filter(
      ([name, { value }]) => !typeless.test(name) && !isExactly(value, false),
    );
    const isPartial = given.some(([name, { value }]) => name === "partial" && isExactly(value, true));
    if (gaps.length > 0 || given.length > Number(isPartial)) return undefined;
    const fields = reader.fieldsIn(source) ?? (zodCallOf(source) && reader.read(source)?.fields);
    return reader.objectWith(
      fields && isPartial
        ? new Map(
            [...fields].map(([key, field]) => [key, { ...field, part: { ...field.part, isOptional: true } }]),
          )
        : fields,
    );
  }

  private reader(side: Side, shapeOf: (type: ts.Type, origin: Origin) => Shape): ZodReader {
    const ask = (origin: Origin): ZodPart | undefined => {
      const schema = this.typeOf(origin);
      const { type, isOptional } = schema
        ? sideOfField(this.types, schema, side)
        : { type: undefined, isOptional: false };
      return type && { shape: shapeOf(type, origin), isOptional };
    };
    return new ZodReader(side, { ask, docOf: (node) => docOf([node]) });
  }

  private typeOf(origin: Origin | Value): ts.Type | undefined {
    const { node } = origin;
    if (!ts.isExpression(node) || (isFromPackage(node) && !node.getSourceFile().isDeclarationFile))
      return undefined;
    const isPlain =
      "args" in origin &&
      origin.args?.length === 0 &&
      /^[\w.]+\(\)$/.test(origin.path) &&
      isZodValue(origin) &&
      !(node as ts.CallExpression).typeArguments;
    const key = isPlain ? `${origin.typings} ${origin.path}` : "";
    // Out of its context, or the checker would first resolve the call around it, which is what we are avoiding.
    const type = this.plainTypes.get(key) ?? this.types.inContext(this.types.typeAlone(node), origin);
    if (isPlain) this.plainTypes.set(key, type);
    return type;
  }
}
