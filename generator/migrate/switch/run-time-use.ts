import { ts } from "../../load/compiler";
import { walk } from "../../load/syntax";
import { moduleLoadedBy } from "../../load/variables";
import { isTypeScript } from "../../support/paths";
import { ownPackage } from "../manifests";
import { isInType } from "./imports";

/** Whether a file, once compiled, loads this package. */
export function loadsOwnPackage(file: ts.SourceFile, options: ts.CompilerOptions): boolean {
  const keepsImports =
    !isTypeScript(file.fileName) || options.verbatimModuleSyntax || options.preserveValueImports;
  const names = new Set<string>();
  let isLoaded = false;
  walk(file, (node) => {
    if (ts.isImportDeclaration(node)) {
      const { importClause: clause } = node;
      if (moduleLoadedBy(node) !== ownPackage || (clause && ts.isTypeOnlyImportDeclaration(clause)))
        return false;
      isLoaded ||= Boolean(keepsImports);
      const list = clause?.namedBindings;
      for (const each of list && ts.isNamedImports(list) ? list.elements : [])
        if (!each.isTypeOnly) names.add(each.name.text);
      return false;
    }
    if (ts.isStringLiteralLike(node) && node.text === ownPackage)
      isLoaded ||=
        ts.isCallExpression(node.parent) || (ts.isExportDeclaration(node.parent) && !node.parent.isTypeOnly);
    return true;
  });
  walk(file, (node) => {
    if (!ts.isIdentifier(node) || !names.has(node.text)) return !ts.isImportDeclaration(node);
    const isMember = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    isLoaded ||=
      !isMember && (!isInType(node) || Boolean(options.emitDecoratorMetadata && isDecorated(node)));
    return true;
  });
  return isLoaded && !file.isDeclarationFile;
}

/** Decorator metadata holds the classes that a decorated member's signature names. */
function isDecorated(node: ts.Node): boolean {
  const member = ts.findAncestor(node, (each) => ts.isClassElement(each) || (ts.isBlock(each) && "quit"));
  const owner = member && (ts.isConstructorDeclaration(member) ? member.parent : member);
  const parameters = member && ts.isFunctionLike(member) ? member.parameters : [];
  return [owner, ...parameters].some((each) => each && ts.canHaveDecorators(each) && ts.getDecorators(each));
}
