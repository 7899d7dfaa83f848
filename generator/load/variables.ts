import { ts } from "./compiler";
import { keyText, walk, written } from "./syntax";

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

/** What a variable was imported or required as: its module, and the export, unless it is the whole module. */
export function importOf(
  checker: ts.TypeChecker,
  node: ts.Identifier,
): { module: string; name: string | undefined } | undefined {
  const [declaration] = variableAt(checker, node)?.declarations ?? [];
  const isPart = declaration && (ts.isImportSpecifier(declaration) || ts.isBindingElement(declaration));
  const holder = ts.findAncestor(
    declaration,
    (each) =>
      ts.isImportDeclaration(each) ||
      ts.isImportEqualsDeclaration(each) ||
      ts.isVariableDeclaration(each) ||
      (ts.isFunctionLike(each) && "quit"),
  );
  const module = holder && moduleLoadedBy(holder);
  return module === undefined
    ? undefined
    : { module, name: isPart ? keyText(declaration.propertyName ?? declaration.name) : undefined };
}

/** The module that an `import`, an `import x = require(...)` or a `const x = require(...)` loads. */
export function moduleLoadedBy(node: ts.Node): string | undefined {
  let specifier: ts.Node | undefined;
  if (ts.isImportDeclaration(node)) specifier = node.moduleSpecifier;
  else if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference))
    specifier = node.moduleReference.expression;
  else if (ts.isVariableDeclaration(node) && node.initializer) {
    const call = written(node.initializer);
    if (ts.isCallExpression(call) && call.expression.getText() === "require") [specifier] = call.arguments;
  }
  return specifier && ts.isStringLiteralLike(specifier) ? specifier.text : undefined;
}
