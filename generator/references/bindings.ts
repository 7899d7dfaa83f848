import { ts } from "../load/compiler";
import { accessedKey, isAccess, keyText, outermost, parametersOf, propertyIn, written } from "../load/syntax";
import { variableAt } from "../load/variables";
import { isConstant, isOnlyRead } from "./constants";

/** The calls by which a site inside the project's helpers is reached, by helper. */
export type Bindings = ReadonlyMap<ts.Node, ts.CallExpression>;

/** Where a value is written. It is `open` where a helper's caller gives it, and that caller is not known yet. */
export type Source =
  | { kind: "written"; node: ts.Expression }
  | { kind: "open"; helper: ts.SignatureDeclaration }
  | { kind: "absent" | "hidden" };

const deepest = 24;

/** Follows an expression through constants, parameters and the members of literals. */
export class Tracer {
  /** Every expression that was passed on the way, in order. */
  readonly passed: ts.Node[] = [];

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly bindings: Bindings,
  ) {}

  sourceOf(expression: ts.Expression, depth = 0): Source {
    const node = written(expression);
    const here: Source = { kind: "written", node };
    this.passed.push(node);
    if (depth > deepest) return here;
    if (isAccess(node)) {
      const key = accessedKey(node);
      return (
        (key !== undefined && this.memberOf(this.sourceOf(node.expression, depth + 1), key, depth)) || here
      );
    }
    const declaration = ts.isIdentifier(node) ? variableAt(this.checker, node)?.valueDeclaration : undefined;
    return (declaration && this.valueOf(declaration, depth + 1)) || here;
  }

  /** One of a call's arguments, also behind the `...args` of a helper. `f.call(self, a)` gives `a` first. */
  argumentOf(call: ts.CallExpression, index: number, depth = 0): Source {
    for (const [position, argument] of call.arguments.entries()) {
      if (ts.isSpreadElement(argument)) return this.inRest(argument, index - position, depth);
      if (position === index) return this.sourceOf(argument, depth + 1);
    }
    return { kind: "absent" };
  }

  private inRest({ expression }: ts.SpreadElement, offset: number, depth: number): Source {
    const list = written(expression);
    const rest = ts.isIdentifier(list) ? variableAt(this.checker, list)?.valueDeclaration : undefined;
    const isRest = rest && ts.isParameter(rest) && rest.dotDotDotToken && depth <= deepest;
    return isRest ? this.givenFor(rest, offset, depth) : { kind: "hidden" };
  }

  private givenFor(parameter: ts.ParameterDeclaration, offset: number, depth: number): Source {
    const helper = parameter.parent;
    const call = this.bindings.get(helper);
    if (!call) return { kind: "open", helper };
    const skipped = isRebinding(call, helper) ? 1 : 0;
    return this.argumentOf(call, parametersOf(helper).indexOf(parameter) + offset + skipped, depth);
  }

  private valueOf(declaration: ts.Declaration, depth: number): Source | undefined {
    const isBound = ts.isParameter(declaration) || ts.isBindingElement(declaration);
    if (!isBound && !ts.isVariableDeclaration(declaration)) return undefined;
    const { name, initializer } = declaration;
    if (ts.isIdentifier(name) && !isConstant(this.checker, name)) return undefined;
    let source: Source | undefined;
    if (ts.isVariableDeclaration(declaration)) source = initializer && this.sourceOf(initializer, depth);
    else if (declaration.dotDotDotToken) return undefined;
    else if (ts.isParameter(declaration)) source = this.givenFor(declaration, 0, depth);
    else {
      const key = ts.isObjectBindingPattern(declaration.parent)
        ? keyText(declaration.propertyName ?? name)
        : undefined;
      const holder = this.valueOf(declaration.parent.parent, depth + 1);
      source = key === undefined || !holder ? undefined : this.memberOf(holder, key, depth);
    }
    if (source?.kind === "absent" && initializer) source = this.sourceOf(initializer, depth);
    // An object may have been changed on its way.
    const isShared = source?.kind === "written" && ts.isIdentifier(name) && isContainer(source.node);
    return isShared && !isOnlyRead(this.checker, name) ? undefined : source;
  }

  private memberOf(holder: Source, key: string, depth: number): Source | undefined {
    if (holder.kind !== "written") return holder.kind === "open" ? holder : undefined;
    const { node } = holder;
    if (
      !ts.isObjectLiteralExpression(node) ||
      node.properties.some(({ name }) => keyText(name) === undefined)
    )
      return undefined;
    const value = propertyIn(node, key);
    if (value) return this.sourceOf(value, depth + 1);
    return node.properties.some(({ name }) => keyText(name) === key) ? undefined : { kind: "absent" };
  }
}

const isContainer = (node: ts.Node) =>
  ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);

/** `helper.call(this, ...)`, as opposed to a helper that is itself named `call`. */
export function isRebinding({ expression }: ts.CallExpression, helper: ts.SignatureDeclaration): boolean {
  const callee = written(expression);
  return accessedKey(callee) === "call" && nameOfFunction(helper) !== "call";
}

/** The name by which a function is called: its own, or that of what holds it. */
export function nameOfFunction(node: ts.SignatureDeclaration): string | undefined {
  const name = keyText(ts.getNameOfDeclaration(node));
  const { parent } = outermost(node);
  if (ts.isBinaryExpression(parent)) return accessedKey(parent.left) ?? name;
  // A method may be `{ handler() {} }`.
  const holder = name === "handler" ? ts.findAncestor(node, ts.isObjectLiteralExpression)?.parent : undefined;
  return holder && ts.isPropertyAssignment(holder) ? keyText(holder.name) : name;
}
