import type { Place } from "../support/diagnostics";
import { isInPackage } from "../support/paths";
import { ts } from "./compiler";

/** An expression as it is written, without parentheses, assertions or a graft. */
export function written(node: ts.Expression): ts.Expression {
  return ts.getOriginalNode(unwrap(node)) as ts.Expression;
}

/** The outermost of the parentheses and assertions around an expression. */
export function outermost(node: ts.Node): ts.Node {
  let outer = node;
  while (ts.isExpression(outer.parent) && unwrap(outer.parent) !== outer.parent) outer = outer.parent;
  return outer;
}

/** A key that is spelt out: `a`, `"a"`, `["a"]`. */
export function keyText(name: ts.Node | undefined): string | undefined {
  if (name && ts.isComputedPropertyName(name))
    return ts.isStringLiteralLike(name.expression) ? name.expression.text : undefined;
  return name && (ts.isMemberName(name) || ts.isLiteralExpression(name)) ? name.text : undefined;
}

/** The key of `holder.key` or `holder["key"]`. */
export function accessedKey(node: ts.Node): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  const isSpelt = ts.isElementAccessExpression(node) && ts.isLiteralExpression(node.argumentExpression);
  return isSpelt ? keyText(node.argumentExpression) : undefined;
}

export function isAccess(node: ts.Node): node is ts.AccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** Whether an expression is assigned to, stepped or deleted. */
export function isChanged(node: ts.Node): boolean {
  const { parent } = node;
  const { FirstAssignment, LastAssignment, PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === node && kind >= FirstAssignment && kind <= LastAssignment;
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
    return parent.operator === PlusPlusToken || parent.operator === MinusMinusToken;
  return ts.isDeleteExpression(parent);
}

export function placeAt(file: ts.SourceFile, position: number): Place {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  return { file: file.fileName, line: line + 1, column: character + 1 };
}

export function placeOf(node: ts.Node): Place {
  return placeAt(node.getSourceFile(), node.getStart());
}

/** Visits a node and all below it, parents first, without recursion: source may nest very deeply. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  const pending = [root];
  const children: ts.Node[] = [];
  // The walk sees the source as written, not the nodes that checker/grafts.ts puts in its place.
  const add = (child: ts.Node & { original?: ts.Node }) =>
    void children.push(child.original ? ts.getOriginalNode(child) : child);
  const { forEachChild } = ts;
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    forEachChild(node, add);
    for (let child = children.pop(); child; child = children.pop()) pending.push(child);
  }
}

/** Drops what leaves a value as it is: parentheses, `as`, `satisfies` and `!`. */
export function unwrap(node: ts.Expression): ts.Expression {
  let inner = node;
  while (
    ts.isParenthesizedExpression(inner) ||
    ts.isAssertionExpression(inner) ||
    ts.isSatisfiesExpression(inner) ||
    ts.isNonNullExpression(inner) ||
    ts.isExpressionWithTypeArguments(inner)
  ) {
    inner = inner.expression;
  }
  return inner;
}

export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return (
    ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) ?? false)
  );
}

/** The parameters that take arguments: a leading `this: T` only annotates. */
export function parametersOf(node: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return node.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this");
}

/** What a parameter is declared to be, in TypeScript or in JSDoc. */
export function annotationOf(parameter: ts.ParameterDeclaration): ts.TypeNode | undefined {
  return parameter.type ?? ts.getJSDocType(parameter);
}

/** Source text short enough for a message. */
export function excerpt(node: ts.Node): string {
  const text = node.getText().replace(/\s+/g, " ");
  return `\`${text.length > 50 ? `${text.slice(0, 47)}...` : text}\``;
}

/** A call of the form `receiver.method(...)`. */
export type MethodCall = ts.CallExpression & { expression: ts.PropertyAccessExpression };

export function isMethodCall(node: ts.Node): node is MethodCall {
  return ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);
}

export const isThis = (node: ts.Expression) => unwrap(node).kind === ts.SyntaxKind.ThisKeyword;

/** `this.actions.name(...)` */
export function isSiblingCall({ expression }: MethodCall): boolean {
  const holder = unwrap(expression.expression);
  return ts.isPropertyAccessExpression(holder) && holder.name.text === "actions" && isThis(holder.expression);
}

/** The value written for a key in an object literal. */
export function propertyIn(object: ts.Expression | undefined, key: string): ts.Expression | undefined {
  const literal = object && unwrap(object);
  if (!literal || !ts.isObjectLiteralExpression(literal)) return undefined;
  const property = literal.properties.findLast(
    ({ name }) => name && !ts.isComputedPropertyName(name) && name.text === key,
  );
  return property && heldBy(property);
}

/** The expression that `key: value` or `{ key }` holds. Nothing for any other node. */
export function heldBy(property: ts.Node): ts.Expression | undefined {
  if (ts.isPropertyAssignment(property)) return property.initializer;
  return ts.isShorthandPropertyAssignment(property) ? property.name : undefined;
}

export function isFromPackage(node: ts.Node): boolean {
  return isInPackage(node.getSourceFile().fileName);
}

/** The expressions that a function itself returns. */
export function returnedBy({ body }: ts.FunctionLikeDeclaration): ts.Expression[] {
  if (!body || !ts.isBlock(body)) return body ? [ts.getOriginalNode(body) as ts.Expression] : [];
  const returned: ts.Expression[] = [];
  walk(body, (node) => {
    if (ts.isReturnStatement(node) && node.expression)
      returned.push(ts.getOriginalNode(node.expression) as ts.Expression);
    return !ts.isFunctionLike(node);
  });
  return returned;
}

/** An expression as it is written, without `await` either. */
export function awaitedIn(expression: ts.Expression): ts.Expression {
  const node = written(expression);
  return ts.isAwaitExpression(node) ? awaitedIn(node.expression) : node;
}

export function isWithin(node: ts.Node, holder: ts.Node): boolean {
  return node.pos >= holder.pos && node.end <= holder.end && node.getSourceFile() === holder.getSourceFile();
}
