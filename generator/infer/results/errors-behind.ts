import type { TypeQueries } from "../../checker/type-queries";
import { ts } from "../../load/compiler";
import { isFromPackage, isMethodCall, isSiblingCall, isThis, keyText, walk } from "../../load/syntax";
import { sourceNodeOf } from "../../services/actions";
import type { ActionDefinition } from "../../services/definitions";
import { methodOf, type Owners } from "../../services/owners";

/** An `any` that a strict compiler would want written out, or a name or module that is missing. Neither is our doing. */
const isAboutDeclarations = (code: number) =>
  (code >= 7000 && code < 8000) || [2304, 2307, 2503, 2580, 2591, 2683].includes(code);

/** Finds the compile errors that the checker met in the code from which an action's result comes. */
export class ErrorsBehind {
  private readonly named = new Map<ts.Node, ts.Node[]>();

  constructor(
    private readonly types: TypeQueries,
    private readonly actions: Map<string, ActionDefinition[]>,
    private readonly owners: Owners,
  ) {}

  /** Those in the functions, and in whatever they name that states no type of its own. The nearest come first. */
  of(functions: ts.Node[]): ts.Diagnostic[] {
    const byFile = new Map<ts.SourceFile, ts.Diagnostic[]>();
    const reached = new Set(functions);
    const found = new Set<ts.Diagnostic>();
    for (const node of reached) {
      if (statesType(node)) continue;
      const file = node.getSourceFile();
      const errors =
        byFile.get(file) ?? this.types.errorsMet(file).filter(({ code }) => !isAboutDeclarations(code));
      byFile.set(file, errors);
      for (const error of errors)
        if (error.start !== undefined && node.pos <= error.start && error.start < node.end) found.add(error);
      for (const next of this.namedIn(node)) reached.add(next);
    }
    return [...found];
  }

  private namedIn(root: ts.Node): ts.Node[] {
    const known = this.named.get(root);
    if (known) return known;
    const { checker } = this.types;
    const nodes = new Set<ts.Node>();
    const addAction = (action: ActionDefinition) => nodes.add(sourceNodeOf(action));
    walk(root, (node) => {
      if (ts.isTypeNode(node)) return false;
      if (ts.isStringLiteralLike(node)) this.actions.get(node.text)?.forEach(addAction);
      else if (isMethodCall(node) && (isSiblingCall(node) || isThis(node.expression.expression))) {
        const { text } = node.expression.name;
        for (const service of this.owners.servicesAt(node)) {
          service.actions.filter(({ key }) => key === text && isSiblingCall(node)).forEach(addAction);
          const method = methodOf(service, text)?.node;
          if (method) nodes.add(method);
        }
        for (const each of ts.findAncestor(node, ts.isClassLike)?.members ?? [])
          if (keyText(each.name) === text) nodes.add(each);
      } else if (ts.isIdentifier(node) && (node.parent as ts.NamedDeclaration).name !== node) {
        const symbol = checker.resolveName(
          node.text,
          node,
          ts.SymbolFlags.Value | ts.SymbolFlags.Alias,
          true,
        );
        const declaration = (
          symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
        )?.valueDeclaration;
        const isInside =
          declaration?.getSourceFile() === root.getSourceFile() &&
          root.pos <= declaration.pos &&
          declaration.end <= root.end;
        if (declaration && !isInside) nodes.add(declaration);
      }
      return true;
    });
    const own = [...nodes].filter(
      (node) => !ts.isSourceFile(node) && !isFromPackage(node) && !node.getSourceFile().isDeclarationFile,
    );
    this.named.set(root, own);
    return own;
  }
}

function statesType(node: ts.Node): boolean {
  return (
    (ts.isFunctionLike(node) || ts.isVariableDeclaration(node) || ts.isParameter(node)) &&
    node.type !== undefined
  );
}
