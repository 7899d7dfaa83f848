import { ts } from "../../load/compiler";
import { accessedKey, isAccess, isChanged, outermost, walk } from "../../load/syntax";

export type Use =
  /** Used on every run, as if it were there. */
  | "needed"
  /** The function throws where it is absent. */
  | "demanded"
  /** Tested for, or given a default. */
  | "guarded"
  /** Converted, or tested for its type, so that a value of another type may do. */
  | "converted"
  /** Looked into or reckoned with on every run, so that its absence throws or gives `NaN`. */
  | "opened"
  | "iterated"
  /** Its method of that name is called on every run. */
  | `calls ${string}`
  | "changed"
  /** Handed on whole to code that we do not follow. */
  | "passed";

const { SyntaxKind: Kind } = ts;
const converter =
  /^(?:Number|String|BigInt|Date|parseInt|parseFloat|Number\.parse\w+|(?:_\.)?(?:castArray|to[A-Z]\w+))$/;
const tester = /^(?:Boolean|(?:\w+\.)?is[A-Z]\w*)$/;

/** What the syntax around an expression does with its value. */
export function usesAt(node: ts.Node): Use[] {
  const { parent } = node;
  if (isChanged(node)) return ["changed"];
  if (isAccess(parent) && parent.expression === node) {
    const converts = ts.isPropertyAccessExpression(parent) && parent.name.text === "toString";
    const isCalled =
      ts.isCallExpression(parent.parent) &&
      parent.parent.expression === parent &&
      !parent.parent.questionDotToken;
    return [
      ...(parent.questionDotToken ? (["guarded"] as const) : (["needed", "opened"] as const)),
      ...(converts ? (["converted"] as const) : []),
      ...(isCalled ? ([`calls ${accessedKey(parent)}`] as const) : []),
    ];
  }
  if (ts.isTypeOfExpression(parent)) return ["guarded", "converted"];
  if (ts.isPrefixUnaryExpression(parent)) {
    if (parent.operator !== Kind.ExclamationToken) return ["needed", "converted"];
    return [leadsToThrow(parent) ? "demanded" : "guarded"];
  }
  if (ts.isBinaryExpression(parent)) {
    const operator = parent.operatorToken.getText();
    if (/^(?:\|\||\?\?|&&)$/.test(operator))
      return parent.left === node
        ? ["guarded"]
        : usesAt(outermost(parent)).map((use) => (use === "needed" ? "guarded" : use));
    if (/^(?:[=!]=|instanceof)$/.test(operator)) return ["guarded", "converted"];
    if (/^(?:[=!]==|[<>]=?|in)$/.test(operator)) return ["guarded"];
  }
  const isTest = ts.isConditionalExpression(parent)
    ? parent.condition === node
    : ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isSwitchStatement(parent);
  if (isTest) return ["guarded"];
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    if (parent.expression === node) return [ts.isOptionalChain(parent) ? "guarded" : "needed"];
    const callee = parent.expression.getText();
    if (tester.test(callee)) return ["guarded", "converted"];
    if (converter.test(callee)) return ["needed", "converted"];
  }
  if (ts.isForOfStatement(parent) || ts.isSpreadElement(parent))
    return ["needed", "opened", "iterated", "passed"];
  if (ts.isBinaryExpression(parent) && /^(?:[-*/%]|\*\*)=?$/.test(parent.operatorToken.getText()))
    return ["needed", "opened", "converted"];
  // Spreading nothing into an object is harmless, and so is logging it.
  if (ts.isSpreadAssignment(parent)) return ["passed"];
  return isLogged(node) ? [] : ["needed", "passed"];
}

function isLogged(node: ts.Node): boolean {
  const call = ts.findAncestor(node, (holder) => ts.isCallExpression(holder) || ts.isStatement(holder));
  return (
    call !== undefined &&
    ts.isCallExpression(call) &&
    /\b(?:console|logger)\.\w+$/.test(call.expression.getText())
  );
}

/** `if (!id || ...) throw ...` */
function leadsToThrow(test: ts.Node): boolean {
  const { parent } = outermost(test);
  if (ts.isBinaryExpression(parent))
    return parent.operatorToken.kind === Kind.BarBarToken && leadsToThrow(parent);
  if (!ts.isIfStatement(parent)) return false;
  const { thenStatement } = parent;
  const last = ts.isBlock(thenStatement) ? thenStatement.statements.at(-1) : thenStatement;
  return last !== undefined && ts.isThrowStatement(last);
}

/** Whether a run of the enclosing handler or method may pass a node by. */
export function isConditional(node: ts.Node): boolean {
  for (let child = node, holder = node.parent; holder; child = holder, holder = holder.parent) {
    if (ts.isFunctionLike(holder)) return ts.isCallExpression(holder.parent) && !isWrapperArgument(holder);
    const isBranch =
      (ts.isIfStatement(holder) && child !== ts.getOriginalNode(holder.expression)) ||
      (ts.isConditionalExpression(holder) && child !== ts.getOriginalNode(holder.condition)) ||
      (ts.isBinaryExpression(holder) &&
        child === ts.getOriginalNode(holder.right) &&
        holder.operatorToken.kind !== Kind.BarBarToken &&
        /^(?:&&|\?\?)$/.test(holder.operatorToken.getText())) ||
      ts.isCaseOrDefaultClause(holder) ||
      (ts.isTryStatement(holder) &&
        holder.catchClause !== undefined &&
        !/\bthrow\b/.test(holder.catchClause.getText())) ||
      ts.isCatchClause(holder);
    if (isBranch) return true;
    if (ts.isBlock(holder) && holder.statements.some((each) => each.end <= child.pos && mayReturn(each)))
      return true;
  }
  return false;
}

/** A handler inside `withAuth(...)`, as opposed to a callback inside a handler. */
function isWrapperArgument(callback: ts.Node): boolean {
  const holder = ts.findAncestor(callback.parent, (each) => !ts.isCallExpression(each));
  return holder !== undefined && ts.isPropertyAssignment(holder);
}

function mayReturn(statement: ts.Node): boolean {
  let found = false;
  walk(statement, (node) => {
    found ||= ts.isReturnStatement(node);
    return !found && !ts.isFunctionLike(node);
  });
  return found;
}
