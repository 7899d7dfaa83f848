import { ts } from "../load/compiler";
import { parametersOf, walk } from "../load/syntax";
import { type Checker, dropJsDoc, lazyExpression, setThisType } from "./internals";
import type { TypeQueries } from "./type-queries";

/**
 * A function parsed again and hung where the original stands, so that its names mean the same. The checker
 * gives each node one type, and a copy may be given another: for one service, or for one wrapped handler.
 *
 * Unless it `keepsContext`, nothing is expected of its result. An expected `any` would fill in the type
 * parameter of a call that it returns. Its `this` is still the original's, once that is needed.
 */
export function copyFunction(
  types: TypeQueries,
  original: ts.FunctionLikeDeclaration,
  keepsContext: boolean,
): ts.FunctionLikeDeclaration {
  const isMember = ts.isMethodDeclaration(original) || ts.isAccessor(original);
  const isInClass = isMember && ts.isClassLike(original.parent);
  const [open, close] = isInClass
    ? ["(class{", "})"]
    : isMember
      ? ["({", "})"]
      : ts.isFunctionDeclaration(original)
        ? ["", ""]
        : ["(", ")"];
  const source = original.getSourceFile();
  // At the same offsets, since its places and its text are read from the original's file.
  // A string fills the gap, since the parser goes over white space several times.
  const gap = original.pos - open.length;
  const filler = gap >= 3 ? `"${" ".repeat(gap - 3)}";` : " ".repeat(Math.max(gap, 0));
  const file = types.parseAs(source, filler + open + source.text.slice(original.pos, original.end) + close);
  let copy: ts.FunctionLikeDeclaration | undefined;
  walk(file, (node) => {
    if (node.kind === original.kind) copy ??= node as ts.FunctionLikeDeclaration;
    return !copy;
  });
  if (!copy) return original;

  if (keepsContext || isInClass || ts.isFunctionDeclaration(original))
    return Object.assign(copy, { parent: original.parent });
  const contextless = lazyExpression(isMember ? original.parent : original, () =>
    types.checker.getUnknownType(),
  );
  Object.assign(isMember ? copy.parent : copy, { parent: contextless });
  const self =
    ts.isArrowFunction(original) || original.parameters.length > parametersOf(original).length
      ? undefined
      : firstThisIn(original);
  if (self) {
    setThisType(types.checker as Checker, copy, () => {
      types.definitionCalls.settleAround(original);
      return types.checker.getTypeAtLocation(self);
    });
  }
  return copy;
}

function firstThisIn(holder: ts.Node): ts.Node | undefined {
  let found: ts.Node | undefined;
  walk(holder, (node) => {
    if (node.kind === ts.SyntaxKind.ThisKeyword) found ??= node;
    const hasOwnThis =
      node !== holder && (ts.isClassLike(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node)));
    return !found && !hasOwnThis;
  });
  return found;
}

/** Takes from a copy the `any` and `unknown` that its result and its variables are declared as. */
export function dropVagueAnnotations(copy: ts.FunctionLikeDeclaration): void {
  dropJsDoc(copy);
  const isVague = (type: ts.TypeNode | undefined): boolean =>
    type !== undefined &&
    (type.kind === ts.SyntaxKind.AnyKeyword ||
      type.kind === ts.SyntaxKind.UnknownKeyword ||
      (ts.isTypeReferenceNode(type) &&
        /^Promise(?:Like)?$/.test(type.typeName.getText()) &&
        isVague(type.typeArguments?.[0])));
  Object.assign(copy, { type: undefined });
  walk(copy, (node) => {
    if ((ts.isVariableDeclaration(node) && !ts.isCatchClause(node.parent)) || ts.isFunctionLike(node)) {
      if (isVague(node.type)) Object.assign(node, { type: undefined });
    }
  });
}
