import { isBuiltin } from "node:module";
import { dirname } from "node:path";
import { isPlatformFile, ts } from "../../load/compiler";
import type { Project } from "../../load/project";
import { isFramework } from "../../load/resolver";
import { dependenciesOf } from "../../load/workspaces";
import { compareText } from "../../support/compare";
import {
  importSpecifier,
  isDeclaration,
  isInPackage,
  isInside,
  isTypeScript,
  packageHolding,
  packageNameOf,
} from "../../support/paths";
import type { Checker } from "../internals";

export interface Address {
  module: string;
  path: string[];
}

/** Finds the name by which the contracts file can refer to a type that is declared elsewhere. */
export class Importer {
  private readonly indexes = new Map<ts.Symbol, Map<ts.Symbol, string[]>>();
  private readonly addresses = new Map<ts.Symbol, Address | undefined>();

  constructor(
    private readonly project: Project,
    private readonly program: ts.Program,
    private readonly checker: Checker,
    /** Only what every Node.js project has may be referred to. */
    private readonly isStandalone: boolean,
  ) {}

  /** The dotted name of a global type of the platform or of a package; with `isOwn`, of the project's too. */
  globalName(symbol: ts.Symbol, isOwn = false): string | undefined {
    const declaration = symbol.declarations?.find((each) => {
      const file = each.getSourceFile();
      return isInPackage(file.fileName) || (isOwn && isTypeScript(file.fileName));
    });
    if (!declaration) return undefined;
    const file = declaration.getSourceFile();
    if (this.isStandalone && !isPlatformFile(file.fileName)) return undefined;
    const names = [symbol.name];
    for (let node = declaration.parent; !ts.isSourceFile(node); node = node.parent) {
      if (node.flags & ts.NodeFlags.GlobalAugmentation) return names.join(".");
      if (ts.isModuleDeclaration(node) && ts.isIdentifier(node.name)) names.unshift(node.name.text);
      else if (!ts.isModuleBlock(node)) return undefined;
    }
    return ts.isExternalModule(file) ? undefined : names.join(".");
  }

  addressOf(symbol: ts.Symbol): Address | undefined {
    if (!this.addresses.has(symbol)) this.addresses.set(symbol, this.find(symbol));
    return this.addresses.get(symbol);
  }

  private find(symbol: ts.Symbol): Address | undefined {
    const [declaration] = symbol.declarations ?? [];
    if (!declaration) return undefined;
    const file = declaration.getSourceFile();
    const ambient = ts.findAncestor(
      declaration,
      (node): node is ts.ModuleDeclaration => ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name),
    );
    if (ambient && isBuiltin(ambient.name.text)) {
      return this.within(ambient.name, symbol, `node:${ambient.name.text.replace(/^node:/, "")}`);
    }
    if (this.isStandalone) return undefined;

    const { workspaces, outFile } = this.project;
    const home = workspaces.homeOf(file.fileName);
    const isForeign = isInPackage(file.fileName) || home !== workspaces.homeOf(outFile);
    for (const specifier of isForeign ? this.specifiersFor(file.fileName, home) : []) {
      const path = this.project.resolver.resolve(
        specifier,
        outFile,
        this.program.getSourceFile(outFile)?.impliedNodeFormat,
      )?.resolvedFileName;
      const entry = path === undefined ? undefined : this.program.getSourceFile(path);
      // A workspace package that is not linked is found by us, but would not be by the user's compiler.
      const address =
        entry &&
        this.project.isInstalled(packageNameOf(specifier), entry) &&
        this.mayDependOn(specifier, entry)
          ? this.within(ambient?.name.text === specifier ? ambient.name : entry, symbol, specifier)
          : undefined;
      if (address) return address;
    }
    const isImportable =
      !isInPackage(file.fileName) && isTypeScript(file.fileName) && this.isWithinReach(file.fileName);
    return isImportable ? this.within(file, symbol, importSpecifier(outFile, file.fileName)) : undefined;
  }

  /** The folder that the output's compilation must not leave, if there is one. */
  private rootDir(): string | undefined {
    const config = this.project.tsconfigs.governing(this.project.outFile);
    return config?.options.rootDir ?? (config?.options.composite ? dirname(config.file) : undefined);
  }

  /** A relative import adds its file to each compilation that has the contracts. */
  private isWithinReach(file: string): boolean {
    const { workspaces, outFile } = this.project;
    const root = this.rootDir();
    if (root !== undefined && !isInside(root, file)) return false;
    const home = workspaces.homeOf(outFile);
    if (home === workspaces.homeOf(file)) return true;
    return !isDeclaration(outFile) && (home === undefined || isInside(home, file));
  }

  /** A workspace links all its packages, but one that is built by itself may use only those that it lists. */
  private mayDependOn(specifier: string, entry: ts.SourceFile): boolean {
    const { workspaces, outFile } = this.project;
    if (isInPackage(entry.fileName) || isFramework(specifier)) return true;
    if (this.rootDir() === undefined && !isDeclaration(outFile)) return true;
    const home = workspaces.homeOf(outFile);
    return home !== undefined && packageNameOf(specifier) in dependenciesOf(workspaces.manifest(home));
  }

  /** What the project imports comes first: a package that it only gets through another may move or vanish. */
  private specifiersFor(file: string, home: string | undefined): string[] {
    const folder = packageHolding(file) ?? (home && this.project.workspaces.manifest(home)?.name);
    const own = String(folder).replace(/^@types\/(?:(.+)__)?/, (_, scope) => (scope ? `@${scope}/` : ""));
    const isOwn = (specifier: string) => Number(packageNameOf(specifier) === own);
    const imported = [...this.project.resolver.packageImports].sort(
      (left, right) => isOwn(right) - isOwn(left) || compareText(left, right),
    );
    return [...imported, own];
  }

  private within(moduleNode: ts.Node, symbol: ts.Symbol, module: string): Address | undefined {
    const moduleSymbol = this.checker.getSymbolAtLocation(moduleNode);
    const path = moduleSymbol && this.indexOf(moduleSymbol).get(symbol);
    return path && { module, path };
  }

  /** The shortest path from a module to each thing that it exports, through at most two namespaces. */
  private indexOf(moduleSymbol: ts.Symbol): Map<ts.Symbol, string[]> {
    let index = this.indexes.get(moduleSymbol);
    if (index) return index;
    const { checker } = this;
    const root = checker.resolveExternalModuleSymbol(moduleSymbol);
    const holders = new Map<ts.Symbol, string[]>([[root, []]]);
    index = new Map();
    for (const [holder, path] of holders) {
      const exports = checker
        .getExportsOfModule(holder)
        .sort(
          (left, right) =>
            Number(left.name === "default") - Number(right.name === "default") ||
            compareText(left.name, right.name),
        );
      for (const each of exports) {
        const target = each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each;
        if (!index.has(target)) index.set(target, [...path, each.name]);
        if (target.flags & ts.SymbolFlags.Module && path.length < 2 && !holders.has(target))
          holders.set(target, [...path, each.name]);
      }
    }
    if (!index.has(root)) index.set(root, []);
    this.indexes.set(moduleSymbol, index);
    return index;
  }
}
