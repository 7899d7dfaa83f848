import { ts } from "../load/compiler";
import { accessedKey, keyText, walk, written } from "../load/syntax";

export type Bag = "meta" | "headers";

/** Every key of `meta` and of `headers` that the files read, write or declare. */
export function findContextKeys(checker: ts.TypeChecker, files: ts.SourceFile[]): Record<Bag, Set<string>> {
  const keys = { meta: new Set<string>(), headers: new Set<string>() };
  const bagNamed = (name: string | undefined) =>
    name === "meta" || name === "headers" ? keys[name] : undefined;
  const bagOf = (expression: ts.Expression) => {
    const node = written(expression);
    return bagNamed(ts.isIdentifier(node) ? node.text : accessedKey(node));
  };
  const addAll = (bag: Set<string> | undefined, holder: ts.Node | undefined) => {
    if (!bag || !holder) return;
    const names = ts.isObjectBindingPattern(holder)
      ? holder.elements.map((each) => keyText(each.propertyName ?? each.name))
      : checker
          .getTypeAtLocation(holder)
          .getProperties()
          .map(({ name }) => name);
    for (const name of names) if (name !== undefined) bag.add(name);
  };
  for (const file of files) {
    walk(file, (node) => {
      const key = accessedKey(node);
      if (key !== undefined) bagOf((node as ts.AccessExpression).expression)?.add(key);
      else if (ts.isPropertyAssignment(node)) addAll(bagNamed(keyText(node.name)), node.initializer);
      else if (ts.isShorthandPropertyAssignment(node)) addAll(bagNamed(node.name.text), node.name);
      else if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken)
        addAll(bagOf(node.left), node.right);
      else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.name))
        addAll(bagNamed(keyText(node.propertyName)), node.name);
      else if (ts.isVariableDeclaration(node) && node.initializer && ts.isObjectBindingPattern(node.name))
        addAll(bagOf(node.initializer), node.name);
      else if (
        ts.isCallExpression(node) &&
        node.arguments[0] &&
        node.expression.getText() === "Object.assign"
      )
        for (const source of node.arguments.slice(1)) addAll(bagOf(node.arguments[0]), source);
    });
  }
  return keys;
}
