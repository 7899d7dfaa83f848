import { docOf } from "../../checker/docs";
import { typeFromText } from "../../checker/snippets";
import type { TypeQueries } from "../../checker/type-queries";
import type { Field, Shape } from "../../contracts/shape";
import { objectOf, optionalField } from "../../contracts/shape-builders";
import type { Evaluator } from "../../evaluate/evaluator";
import { readVariable } from "../../evaluate/language/variables";
import type { External, Member, Value } from "../../evaluate/value";
import { ts } from "../../load/compiler";
import { walk } from "../../load/syntax";
import { printShape } from "../../print/type-text";
import { isZodValue } from "../../validators/zod/values";
import { sideOfField } from "./standard-schemas";

type Side = "input" | "output";

/** The schema of each field: a nested plain object, or the checker's type for anything else. */
type Tree = { name: string; node: ts.Node; schema: Tree | ts.Type }[];

/**
 * Zod computes an object's type through several mapped types, which costs more than all else in a run.
 * For a plain object schema we ask the checker for each field's schema alone, and put the fields together
 * ourselves. Any other schema gives no answer here, and is left to Zod's own types.
 */
export class ZodObjects {
  private readonly trees = new Map<Value, Tree | undefined>();
  /** By their text: `z.string().min(1)` has one type, however often it is written. */
  private readonly leaves = new Map<string, ts.Type>();

  constructor(
    private readonly types: TypeQueries,
    private readonly evaluator: Evaluator,
  ) {}

  /** The caller's view of `z.object({...})`, or of a ZodParams without options. */
  input(schema: External, subject: string, node: ts.Node): Shape | undefined {
    const tree = this.treeOf(schema);
    return (
      tree && this.assemble(tree, "input", (type, path) => this.types.shapeOf(type, subject, node, path))
    );
  }

  /** Answers `typeof params.context` for the checker, where `params` is a constant at the top of a file. */
  graft(query: ts.TypeQueryNode): void {
    const { evaluator } = this;
    const { checker, grafts, program } = this.types;
    const { exprName } = query;
    if (!ts.isQualifiedName(exprName) || exprName.right.text !== "context" || !ts.isIdentifier(exprName.left))
      return;
    const { left } = exprName;
    grafts.replace(exprName, () => {
      const [declaration] = checker.getSymbolAtLocation(left)?.declarations ?? [];
      const file = program.getSourceFile(query.getSourceFile().fileName);
      const isPlain =
        declaration &&
        !(declaration as ts.VariableDeclaration).type &&
        ts.findAncestor(declaration, ts.isStatement)?.parent.kind === ts.SyntaxKind.SourceFile;
      const value =
        isPlain && file
          ? evaluator.afresh({ node: left, scope: undefined }, () =>
              readVariable(left, evaluator.modules.scopeOf(file)),
            )
          : undefined;
      const isDirect =
        value?.kind === "external" &&
        value.path === "ZodParams()" &&
        ts.isVariableDeclaration(value.node.parent) &&
        !value.node.parent.type;
      return (isDirect && this.output(value)) || checker.getTypeAtLocation(exprName);
    });
  }

  /** The handler's view of the same schemas. */
  output(schema: External): ts.Type | undefined {
    const tree = this.treeOf(schema);
    const print = (shape: Shape) => printShape(shape, { reference: String, imported: String });
    return (
      tree &&
      typeFromText(this.types, (slots) =>
        print(this.assemble(tree, "output", (type) => slots.shape(() => type))),
      )
    );
  }

  private assemble(tree: Tree, side: Side, leaf: (type: ts.Type, path: string) => Shape, path = ""): Shape {
    const fields = tree.map(({ name, node, schema }): Field => {
      const doc = docOf([node]);
      if (Array.isArray(schema))
        return { name, shape: this.assemble(schema, side, leaf, `${path}${name}.`), ...(doc && { doc }) };
      const { type = schema, isOptional } = sideOfField(this.types, schema, side);
      const field = { name, shape: leaf(type, path + name), ...(doc && { doc }) };
      return isOptional ? optionalField(field) : field;
    });
    return objectOf(fields);
  }

  private treeOf(schema: External): Tree | undefined {
    if (!this.trees.has(schema)) this.trees.set(schema, this.read(schema));
    return this.trees.get(schema);
  }

  private read(schema: External): Tree | undefined {
    const [shape, options] = schema.args ?? [];
    const isObject =
      schema.path === "ZodParams()" || (isZodValue(schema) && /^(?:z\.)?object\(\)$/.test(schema.path));
    const hasOptions =
      options && (options.kind !== "object" || options.members.size + options.gaps.length > 0);
    if (!isObject || hasOptions || (schema.node as ts.CallExpression).typeArguments) return undefined;
    if (shape?.kind !== "object" || shape.gaps.length > 0 || shape.members.size === 0) return undefined;
    if (this.types.project.options.exactOptionalPropertyTypes) return undefined;
    const tree: Tree = [];
    for (const [name, field] of shape.members) {
      const schema = this.schemaOf(field);
      if (!schema) return undefined;
      tree.push({ name, node: field.node, schema });
    }
    return tree;
  }

  private schemaOf(field: Member): Tree | ts.Type | undefined {
    const { types } = this;
    const { node, value } = field;
    const expression = ts.isPropertyAssignment(node)
      ? node.initializer
      : ts.isShorthandPropertyAssignment(node)
        ? node.name
        : undefined;
    if (!expression || value.kind !== "external" || !isZodValue(value)) return undefined;
    const nested = expression === value.node ? this.treeOf(value) : undefined;
    if (nested) return nested;
    const key = isSelfContained(expression, field)
      ? `${value.typings} ${value.path} ${expression.getText()}`
      : undefined;
    // Out of its context, or the checker would first resolve the call around it, which is what we are avoiding.
    const check = () => types.inContext(types.checker.getTypeAtLocation(expression), field);
    const type =
      (key && this.leaves.get(key)) ||
      (ts.isIdentifier(expression) ? check() : types.grafts.alone(expression, check));
    if (key) this.leaves.set(key, type);
    return sideOfField(types, type, "input").type ? type : undefined;
  }
}

/** Whether an expression names nothing but Zod itself. */
function isSelfContained(expression: ts.Expression, { scope }: Member): boolean {
  let isContained = true;
  walk(expression, (node) => {
    // Its fields would bring the comments and the order of the first such text.
    if (ts.isObjectLiteralExpression(node) || ts.isFunctionLike(node)) isContained = false;
    if (!ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node.parent) && node.parent.name === node))
      return;
    const value = scope?.find(node.text)?.value;
    isContained &&= value?.kind === "external" && isZodValue(value) && /^z?$/.test(value.path);
  });
  return isContained;
}
