import { ts } from "./compiler";
import { walk } from "./syntax";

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
