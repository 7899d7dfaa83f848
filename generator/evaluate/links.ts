import { ts } from "../load/compiler";
import { hasModifier } from "../load/syntax";
import type { Evaluator } from "./evaluator";
import { declaredNames } from "./language/statements";
import type { Scope, Variable } from "./scope";

export interface Links {
  /** Each exported name, with the variable behind it. */
  exports: Map<string, string>;
  /** The specifiers of `export * from`. */
  stars: ts.StringLiteral[];
  isEsModule: boolean;
  /** It has `export =`, whose value is the variable `default`. */
  assignsExports: boolean;
}

/** Lists a file's exports, and declares its imports. An import is followed only when it is first read. */
export function readLinks(evaluator: Evaluator, file: ts.SourceFile, scope: Scope): Links {
  const links: Links = { exports: new Map(), stars: [], isEsModule: false, assignsExports: false };
  const declareImport = (local: string, node: ts.Expression | undefined, name?: string) => {
    if (!node || !ts.isStringLiteral(node)) return;
    const origin = { node, scope };
    const variable: Variable = {
      born: 0,
      initialize() {
        const source = evaluator.modules.require(node.text, origin);
        const value = name === undefined ? source : evaluator.modules.imported(source, name, origin);
        variable.value = value;
      },
    };
    scope.variables.set(local, variable);
  };
  const passOn = (exported: string, specifier: ts.Expression | undefined, name?: string) => {
    declareImport(`export ${exported}`, specifier, name);
    links.exports.set(exported, `export ${exported}`);
  };

  for (const node of file.statements) {
    if (ts.isImportDeclaration(node)) {
      const { name, namedBindings } = node.importClause ?? {};
      if (name) declareImport(name.text, node.moduleSpecifier, "default");
      if (namedBindings && ts.isNamespaceImport(namedBindings))
        declareImport(namedBindings.name.text, node.moduleSpecifier);
      for (const each of namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : []) {
        declareImport(each.name.text, node.moduleSpecifier, (each.propertyName ?? each.name).text);
      }
    } else if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
      declareImport(node.name.text, node.moduleReference.expression);
    } else if (ts.isExportDeclaration(node) && !node.isTypeOnly) {
      const { exportClause, moduleSpecifier } = node;
      if (!exportClause && moduleSpecifier && ts.isStringLiteral(moduleSpecifier))
        links.stars.push(moduleSpecifier);
      if (exportClause && ts.isNamespaceExport(exportClause)) passOn(exportClause.name.text, moduleSpecifier);
      for (const each of exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : []) {
        const inner = (each.propertyName ?? each.name).text;
        if (moduleSpecifier) passOn(each.name.text, moduleSpecifier, inner);
        else links.exports.set(each.name.text, inner);
      }
    } else if (ts.isExportAssignment(node)) {
      if (node.isExportEquals) links.assignsExports = true;
      else links.exports.set("default", "default");
    } else if (hasModifier(node, ts.SyntaxKind.ExportKeyword)) {
      const isDefault = hasModifier(node, ts.SyntaxKind.DefaultKeyword);
      for (const name of declaredNames(node)) links.exports.set(isDefault ? "default" : name, name);
    }
  }
  // TypeScript files may mix `import` with `module.exports`, which then has the last word.
  const assignsModule = file.statements.some(
    (node) => ts.isExpressionStatement(node) && node.getText(file).startsWith("module.exports"),
  );
  links.isEsModule = !assignsModule && (links.exports.size > 0 || links.stars.length > 0);
  return links;
}
