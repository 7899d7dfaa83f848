import { ts } from "../load/compiler";
import { accessedKey, isAccess, isChanged, outermost, written } from "../load/syntax";
import { referencesTo, variableAt } from "../load/variables";
import { isSendingMethod } from "../support/sending-methods";

/** Follows variables to the expression that made their value, as long as nothing can have changed it since. */
export function settledValue(checker: ts.TypeChecker, start: ts.Expression): ts.Expression {
  let node = written(start);
  for (const seen = new Set<ts.Node>(); ts.isIdentifier(node) && !seen.has(node); ) {
    seen.add(node);
    const [declaration, again] = variableAt(checker, node)?.declarations ?? [];
    if (!declaration || again || !ts.isVariableDeclaration(declaration)) break;
    const { name, initializer, parent } = declaration;
    if (!initializer || !ts.isIdentifier(name)) break;
    const value = written(initializer);
    if (!isPrimitive(value) || !(parent.flags & ts.NodeFlags.Const)) {
      const isLiteral =
        isPrimitive(value) || ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value);
      const isShared = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export;
      if (!isLiteral || isShared || !isUnchanged(checker, name)) break;
    }
    node = value;
  }
  return node;
}

/** Remembered, as each answer takes a walk over a function or a file, and one variable may be sent from many places. */
const mentions = new WeakMap<ts.Identifier, ts.Identifier[]>();

export function mentionsOf(checker: ts.TypeChecker, name: ts.Identifier): ts.Identifier[] {
  const found = mentions.get(name) ?? referencesTo(checker, name);
  mentions.set(name, found);
  return found;
}

const unchanged = new WeakMap<ts.Identifier, boolean>();

function isUnchanged(checker: ts.TypeChecker, name: ts.Identifier): boolean {
  const answer = unchanged.get(name) ?? mentionsOf(checker, name).every(leavesUnchanged);
  unchanged.set(name, answer);
  return answer;
}

/** Whether a variable or a parameter is never assigned to. */
export function isConstant(checker: ts.TypeChecker, name: ts.Identifier): boolean {
  return (
    Boolean(ts.getCombinedNodeFlags(name.parent) & ts.NodeFlags.Const) ||
    !mentionsOf(checker, name).some(isChanged)
  );
}

/** Whether the object in a variable is only read from or sent, and so stays as it was written. */
export function isOnlyRead(checker: ts.TypeChecker, name: ts.Identifier): boolean {
  if (ts.getCombinedModifierFlags(name.parent as ts.Declaration) & ts.ModifierFlags.Export) return false;
  return mentionsOf(checker, name).every((mention) => {
    const { parent } = outermost(mention);
    const isTakenApart = ts.isVariableDeclaration(parent) && !ts.isIdentifier(parent.name);
    const isHandedOn =
      ts.isParameter(name.parent) &&
      ts.isCallExpression(parent) &&
      accessedKey(parent.expression) !== "assign";
    return (
      isTakenApart ||
      isHandedOn ||
      (isAccess(parent) && !isChanged(parent) && !ts.isCallExpression(parent.parent)) ||
      isAccessArgument(parent) ||
      leavesUnchanged(mention)
    );
  });
}

const isAccessArgument = (node: ts.Node) =>
  isAccess(node) && ts.isCallExpression(node.parent) && node.parent.expression !== node;

function isPrimitive(node: ts.Node): boolean {
  const { TrueKeyword, FalseKeyword, NullKeyword } = ts.SyntaxKind;
  const isKeyword = [TrueKeyword, FalseKeyword, NullKeyword].includes(node.kind);
  return (
    isKeyword || ts.isStringLiteralLike(node) || ts.isNumericLiteral(node) || ts.isTemplateExpression(node)
  );
}

/** A mention that only sends the value, alone or inside a literal, or that compares or prints a part of it. */
function leavesUnchanged(reference: ts.Node): boolean {
  const node = outermost(reference);
  const { parent } = node;
  if (isChanged(node)) return false;
  if (isAccess(parent)) return leavesUnchanged(parent);
  if (ts.isCallExpression(parent)) {
    const callee = parent.expression;
    const isSend = isSendingMethod(accessedKey(callee));
    return (
      callee !== node && (isSend || /^(?:this\.actions|console|(?:this\.)?logger)\./.test(callee.getText()))
    );
  }
  if (ts.isObjectLiteralElement(parent) || ts.isSpreadElement(parent))
    return ts.isCallExpression(parent.parent) ? false : leavesUnchanged(parent.parent);
  if (ts.isArrayLiteralExpression(parent)) return leavesUnchanged(parent);
  return ts.isTemplateSpan(parent) || ts.isIfStatement(parent) || ts.isPrefixUnaryExpression(parent);
}
