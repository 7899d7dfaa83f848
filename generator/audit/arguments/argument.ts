import type { TypeQueries } from "../../checker/type-queries";
import { ts } from "../../load/compiler";
import { accessedKey, isAccess, keyText, unwrap, written } from "../../load/syntax";
import { variableAt } from "../../load/variables";
import { type Bindings, Tracer } from "../../references/bindings";
import { settledValue } from "../../references/constants";
import { argumentByType } from "./by-type";

/** One thing that an argument may be at run time. An argument is a list of these: it is one of them. */
export type Argument = {
  node: ts.Node;
  /** Its type is only the author's word for something untyped, and such words are often wrong. */
  isClaimed?: boolean;
} & (
  | { kind: "unknown" | "null" | "date" | "function" }
  /** `isDoubtful`: only a type says so, and a value may hold more keys than its type lists. */
  | { kind: "absent"; isDoubtful?: boolean }
  | { kind: "string" | "number" | "boolean" | "bigint"; value?: string | number | boolean }
  | { kind: "array"; items(): Argument[][]; length?: number }
  | ObjectArgument
);

export interface ObjectArgument {
  kind: "object";
  field(key: string): Argument[];
  /** The keys that are written out in a literal, each with its place. */
  keys: Map<string, ts.Node>;
  /** What to call it in a message. */
  label?: string;
}

const deepest = 32;

/** What an expression may be: by its syntax where that is proof, else by its type. */
export function argumentOf(
  types: TypeQueries,
  expression: ts.Expression,
  bindings?: Bindings,
  depth = 0,
): Argument[] {
  const { checker } = types;
  const source = bindings && new Tracer(checker, bindings).sourceOf(expression);
  if (source?.kind === "absent") return [{ kind: "absent", node: expression }];
  if (source?.kind === "written" && source.node !== written(expression) && depth <= deepest)
    return argumentOf(types, source.node, bindings, depth + 1);
  const node = settledValue(checker, expression);
  const inner = (part: ts.Expression) => argumentOf(types, part, bindings, depth + 1);
  if (depth > deepest) return [{ kind: "unknown", node }];
  if (ts.isObjectLiteralExpression(node)) return [{ ...objectLiteral(node, inner), node }];
  if (ts.isArrayLiteralExpression(node)) {
    const listed = node.elements.filter((item) => !ts.isSpreadElement(item));
    const length = listed.length === node.elements.length && { length: listed.length };
    return [{ kind: "array", node, items: () => listed.map(inner), ...length }];
  }
  if (ts.isConditionalExpression(node)) return [...inner(node.whenTrue), ...inner(node.whenFalse)];
  if (bindings && ts.isBinaryExpression(node) && /^(?:\|\||\?\?)$/.test(node.operatorToken.getText()))
    return inner(node.left).flatMap((each) =>
      each.kind === "absent" || each.kind === "null" ? inner(node.right) : each,
    );
  // A constant is blamed where it is used, since its other uses may be right.
  const here = { node: expression };
  if (node.kind === ts.SyntaxKind.NullKeyword) return [{ kind: "null", ...here }];
  if (ts.isVoidExpression(node) || (ts.isIdentifier(node) && node.text === "undefined"))
    return [{ kind: "absent", ...here }];
  const isJoin = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
  if (isJoin && [node.left, node.right].some((part) => inner(part).every(({ kind }) => kind === "string")))
    return [{ kind: "string", ...here }];
  if (!hasSoundType(checker, node)) return [{ kind: "unknown", ...here }];
  const isLiteral = ts.isLiteralExpression(node) || /^(?:true|false|-[\d.]+)$/.test(node.getText());
  // A cast says that the type beneath it may be wrong, so either type may be the true one.
  const typed = isLiteral || unwrap(expression) === expression ? [node] : [node, expression];
  const given = typed.flatMap((each) => argumentByType(types, checker.getTypeAtLocation(each), expression));
  return isClaimed(checker, node) ? given.map(asClaim) : given;
}

function asClaim(given: Argument): Argument {
  const claimed = { ...given, isClaimed: true };
  if (claimed.kind === "object") return { ...claimed, field: (key) => claimed.field(key).map(asClaim) };
  if (claimed.kind === "array")
    return { ...claimed, items: () => claimed.items().map((item) => item.map(asClaim)) };
  return claimed;
}

/** Whether a value's type is a parameter's, or one put on an untyped result: `const user: User = await ctx.call(...)`. */
function isClaimed(checker: ts.TypeChecker, expression: ts.Expression, depth = 0): boolean {
  const node = written(expression);
  const isUntyped = (value: ts.Expression) => {
    const inner = written(value);
    const call = ts.isAwaitExpression(inner) ? written(inner.expression) : inner;
    if (!ts.isCallExpression(call)) return false;
    return (
      accessedKey(call.expression) === "call" ||
      Boolean(checker.getTypeAtLocation(call).flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown))
    );
  };
  if (depth > deepest) return false;
  if (unwrap(expression) !== expression && isUntyped(node)) return true;
  if (isAccess(node) || ts.isAwaitExpression(node)) return isClaimed(checker, node.expression, depth + 1);
  if (ts.isCallExpression(node))
    return node.typeArguments !== undefined && accessedKey(node.expression) === "call";
  const declaration = ts.isIdentifier(node) ? variableAt(checker, node)?.valueDeclaration : undefined;
  const holder =
    declaration && ts.isBindingElement(declaration)
      ? ts.walkUpBindingElementsAndPatterns(declaration)
      : declaration;
  if (!holder || !ts.isVariableDeclaration(holder)) return holder !== undefined && ts.isParameter(holder);
  const loop = holder.parent.parent;
  const value = ts.isForOfStatement(loop) ? loop.expression : holder.initializer;
  return (
    value !== undefined &&
    ((holder.type !== undefined && isUntyped(value)) || isClaimed(checker, value, depth + 1))
  );
}

/** In JavaScript a variable's type is a guess from its first value, unless a JSDoc comment states it. */
function hasSoundType(checker: ts.TypeChecker, node: ts.Expression): boolean {
  if (!(node.flags & ts.NodeFlags.JavaScriptFile) || ts.isLiteralExpression(node)) return true;
  const isSound = (part: ts.Expression) => hasSoundType(checker, written(part));
  if (isAccess(node) || ts.isAwaitExpression(node)) return isSound(node.expression);
  if (ts.isBinaryExpression(node)) return isSound(node.left) && isSound(node.right);
  if (ts.isCallExpression(node))
    return checker.getResolvedSignature(node)?.declaration?.getSourceFile().isDeclarationFile ?? false;
  if (!ts.isIdentifier(node)) return node.kind !== ts.SyntaxKind.ThisKeyword;
  const declaration = variableAt(checker, node)?.valueDeclaration;
  if (!declaration) return false;
  if (ts.getJSDocType(declaration)) return true;
  const isConstant = ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const;
  const value = isConstant && declaration.initializer && written(declaration.initializer);
  return Boolean(value && ts.isCallExpression(value) && isSound(value));
}

function objectLiteral(
  node: ts.ObjectLiteralExpression,
  read: (part: ts.Expression) => Argument[],
): ObjectArgument {
  const keys = new Map<string, ts.Node>();
  for (const { name } of node.properties) {
    const key = keyText(name);
    if (name && key !== undefined) keys.set(key, name);
  }
  const field = (key: string): Argument[] => {
    const found: Argument[] = [];
    let isDoubtful = false;
    for (const property of node.properties.toReversed()) {
      if (ts.isSpreadAssignment(property)) {
        const spread = read(property.expression).flatMap((each): Argument[] =>
          each.kind === "object"
            ? each.field(key)
            : [each.kind === "unknown" ? each : { kind: "absent", node }],
        );
        found.push(...spread.filter((each) => each.kind !== "absent"));
        if (!spread.some((each) => each.kind === "absent")) return found;
        isDoubtful ||= spread.some((each) => each.kind === "absent" && each.isDoubtful);
        continue;
      }
      const name = keyText(property.name);
      if (name !== undefined && name !== key) continue;
      if (name === undefined || ts.isAccessor(property)) return [{ kind: "unknown", node: property }];
      if (ts.isMethodDeclaration(property)) return [...found, { kind: "function", node: property.name }];
      return [...found, ...read(ts.isPropertyAssignment(property) ? property.initializer : property.name)];
    }
    return [...found, { kind: "absent", node, isDoubtful }];
  };
  return { kind: "object", keys, field };
}

export function describeArgument(given: Argument): string {
  if ("value" in given) return JSON.stringify(given.value).replace(/^(.{37}).{4,}$/, '$1..."');
  if (given.kind === "object") return given.label ?? "an object";
  const words: Record<string, string> = {
    absent: "undefined",
    null: "null",
    array: "an array",
    date: "a Date",
  };
  return words[given.kind] ?? `a ${given.kind}`;
}
