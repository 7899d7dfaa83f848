import { ts } from "../../load/compiler";
import { accessedKey, isAccess, walk, written } from "../../load/syntax";
import { moduleLoadedBy } from "../../load/variables";
import { type Edit, replaceNode } from "../edits";
import { ownPackage } from "../manifests";
import { type Entry, freeName, insertBelow, removeEntries, statementLike } from "./import-lists";

const switched = new Set(["Context", "Service", "ServiceBroker", "ServiceSchema"]);

/** Edits that make a file take Moleculer's four types from this package, however it imports them. */
export function switchImports(file: ts.SourceFile): Edit[] {
  const edits: Edit[] = [];
  if (!file.text.includes("moleculer")) return edits;
  walk(file, (node) => {
    // What augments Moleculer means Moleculer's own.
    if (ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name)) return false;
    if (ts.isExportDeclaration(node) || moduleLoadedBy(node) === "moleculer")
      edits.push(...switchStatement(node));
    else if (ts.isImportTypeNode(node) && node.qualifier && switched.has(node.qualifier.getText()))
      edits.push(...renamed(node.argument));
    else if (ts.isPropertyAccessExpression(node) && switched.has(node.name.text)) {
      const call = node.expression;
      if (ts.isCallExpression(call) && call.expression.getText() === "require")
        edits.push(...renamed(call.arguments[0]));
    }
    return true;
  });
  return edits;
}

function renamed(specifier: ts.Node | undefined): Edit[] {
  const isMoleculer = specifier?.getText().slice(1, -1) === "moleculer";
  return isMoleculer ? [{ start: specifier.getStart() + 1, end: specifier.end - 1, text: ownPackage }] : [];
}

/** What a statement takes from Moleculer: the whole module under some names, and a list of its exports. */
interface Taken {
  statement: ts.Node;
  specifier: ts.Node | undefined;
  head: string;
  wholes: ts.Identifier[];
  list: (ts.Node & { elements: readonly Entry[] }) | undefined;
}

function takenBy(node: ts.Node): Taken | undefined {
  if (ts.isExportDeclaration(node)) {
    const { exportClause: list, moduleSpecifier: specifier, isTypeOnly } = node;
    const isListed = list && ts.isNamedExports(list) && renamed(specifier).length > 0;
    return isListed
      ? { statement: node, specifier, head: isTypeOnly ? "export type" : "export", wholes: [], list }
      : undefined;
  }
  if (ts.isImportEqualsDeclaration(node))
    return {
      statement: node,
      specifier: undefined,
      head: node.isTypeOnly ? "import type" : "import",
      wholes: [node.name],
      list: undefined,
    };
  if (ts.isImportDeclaration(node) && node.importClause) {
    const { name, namedBindings: bindings } = node.importClause;
    const list = bindings && ts.isNamedImports(bindings) ? bindings : undefined;
    const wholes = [name, bindings && ts.isNamespaceImport(bindings) ? bindings.name : undefined].flatMap(
      (each) => each ?? [],
    );
    const head = ts.isTypeOnlyImportDeclaration(node.importClause) ? "import type" : "import";
    return { statement: node, specifier: node.moduleSpecifier, head, wholes, list };
  }
  if (!ts.isVariableDeclaration(node) || !node.initializer || !ts.isVariableStatement(node.parent.parent))
    return undefined;
  const { name, parent } = node;
  const list = ts.isObjectBindingPattern(name) ? name : undefined;
  // The rest of a pattern would gain what is taken out of it.
  if (list?.elements.some((each) => each.dotDotDotToken)) return undefined;
  const [specifier] = (written(node.initializer) as ts.CallExpression).arguments;
  const head = parent.getFirstToken()?.getText() ?? "const";
  return { statement: parent.parent, specifier, head, wholes: ts.isIdentifier(name) ? [name] : [], list };
}

function switchStatement(node: ts.Node): Edit[] {
  const taken = takenBy(node);
  if (!taken) return [];
  const { statement, specifier, head, wholes, list } = taken;
  const all = list?.elements ?? [];
  const moved = all.filter((each) => switched.has((each.propertyName ?? each.name).getText()));
  const entries = moved.map((each) => each.getText());
  const edits: Edit[] = [];

  // `moleculer.Service` becomes `Service`: this package has only a few of Moleculer's names.
  const uses = wholes.flatMap(usesOf);
  const members = uses.flatMap(({ parent }) => {
    const key = ts.isQualifiedName(parent) ? parent.right.text : accessedKey(parent);
    return key !== undefined && switched.has(key) ? { access: parent, key } : [];
  });
  for (const key of new Set(members.map((each) => each.key))) {
    const accesses = members.filter((each) => each.key === key).map(({ access }) => access);
    const isType = head === "import" && accesses.every(isInType);
    const known = moved.find(
      (each) => each.getText() === key || (isType && each.getText() === `type ${key}`),
    );
    const name = known ? key : freeName(node.getSourceFile(), key, `Checked${key}`);
    const alias = name === key ? key : `${key}${head.startsWith("import") ? " as" : ":"} ${name}`;
    if (!known) entries.push(isType ? `type ${alias}` : alias);
    edits.push(...accesses.map((access) => replaceNode(access, name)));
  }
  if (entries.length === 0) return [];

  const isRequired = ts.isVariableDeclaration(node);
  const isWholeKept = members.length < uses.length || (wholes.length > 0 && members.length === 0);
  const isListKept = moved.length < all.length;
  if (!isListKept && wholes.length === 0) return renamed(specifier);
  const added = statementLike(statement, head, entries, isRequired);
  const isShared = isRequired && node.parent.getChildAt(1).getChildCount() > 1;
  if (!isListKept && !isWholeKept && !isShared) return [...edits, replaceNode(statement, added)];
  const [first] = wholes;
  if (list && first && !isListKept) edits.push({ start: first.end, end: list.end, text: "" });
  else edits.push(...removeEntries(all, moved));
  if (list && first && !isWholeKept) edits.push({ start: first.getStart(), end: list.getStart(), text: "" });
  return [...edits, insertBelow(statement, added)];
}

/** The mentions of an imported name. None, where an inner scope declares that name again. */
function usesOf(name: ts.Identifier): ts.Identifier[] {
  const uses: ts.Identifier[] = [];
  walk(name.getSourceFile(), (node) => {
    if (!ts.isIdentifier(node) || node === name || node.text !== name.text) return;
    const { parent } = node;
    const isKey = ts.isQualifiedName(parent)
      ? parent.right === node
      : (ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent)) && parent.name === node;
    if (!isKey) uses.push(node);
  });
  const isDeclaredAgain = uses.some(
    ({ parent, pos }) =>
      (ts.isParameter(parent) || ts.isVariableDeclaration(parent)) && parent.name.pos === pos,
  );
  return isDeclaredAgain ? [] : uses;
}

/** Whether a name stands where it is erased. A class's `extends` is the one place in a type's syntax where it is not. */
export function isInType(node: ts.Node): boolean {
  const type = ts.findAncestor(
    node.parent,
    (each) =>
      ts.isTypeNode(each) || ((ts.isStatement(each) || ts.isExpression(each)) && !isAccess(each) && "quit"),
  );
  if (!type) return false;
  const { parent } = type;
  return !(
    ts.isHeritageClause(parent) &&
    parent.token === ts.SyntaxKind.ExtendsKeyword &&
    ts.isClassLike(parent.parent)
  );
}
