import { ts, unwrap, walk } from "./compiler";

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

/** The variable that an identifier reads, also in `{ name }`. */
export function variableAt(checker: ts.TypeChecker, node: ts.Identifier): ts.Symbol | undefined {
  return ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
}

/** Every mention of a variable or a parameter in its own file, the declaration aside. */
export function referencesTo(checker: ts.TypeChecker, name: ts.Identifier): ts.Identifier[] {
  const symbol = checker.getSymbolAtLocation(name);
  const references: ts.Identifier[] = [];
  walk(ts.findAncestor(name, ts.isFunctionLike) ?? name.getSourceFile(), (node) => {
    if (ts.isTypeNode(node)) return false;
    if (!ts.isIdentifier(node) || node === name || node.text !== name.text) return true;
    const isKey =
      (node.parent as ts.NamedDeclaration).name === node && !ts.isShorthandPropertyAssignment(node.parent);
    if (!isKey && variableAt(checker, node)?.valueDeclaration === symbol?.valueDeclaration)
      references.push(node);
    return true;
  });
  return references;
}
