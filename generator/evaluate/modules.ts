import { internals, ts } from "../load/compiler";
import { isFramework } from "../load/resolver";
import { limits } from "../support/limits";
import { isInPackage } from "../support/paths";
import type { Evaluator } from "./evaluator";
import { evaluate } from "./language/expressions";
import { enumerate, readMember } from "./language/members";
import { declaredNames, hoist, runStatement } from "./language/statements";
import { currentValue } from "./language/variables";
import { type Links, readLinks } from "./links";
import { type Frame, Scope } from "./scope";
import type { External, ObjectValue, Origin, Value } from "./value";
import { member, newObject, primitive, unknown } from "./value-builders";

interface Module extends Links {
  scope: Scope;
  /** CommonJS's `module`. */
  holder: ObjectValue;
}

/** Evaluates each of the project's files at most once, when something first reads from it. */
export class Modules {
  private readonly loaded = new Map<ts.SourceFile, Module>();

  constructor(private readonly evaluator: Evaluator) {}

  scopeOf(file: ts.SourceFile): Scope {
    return this.load(file).scope;
  }

  /** What `require` gives for a file: `module.exports`, or an ES module's namespace. */
  valueOf(file: ts.SourceFile, origin: Origin = { node: file, scope: undefined }): Value {
    const { isEsModule, assignsExports, holder, scope } = this.load(file);
    const assigned = assignsExports ? scope.find("default") : undefined;
    if (assigned) return currentValue(assigned, origin);
    const exports = () =>
      newObject(
        origin,
        this.exportNames(file).map((name) => [name, member(this.exported(file, name, origin))]),
      );
    if (isEsModule) return { kind: "namespace", file, exports, node: origin.node, scope: origin.scope };
    return readMember(this.evaluator, holder, "exports", origin);
  }

  require(specifier: string, origin: Origin): Value {
    const { project } = this.evaluator;
    const importer = origin.node.getSourceFile();
    const { resolver } = project;
    const isInCode = isInPackage(importer.fileName) && !importer.isDeclarationFile;
    const path =
      isInCode && specifier.startsWith(".")
        ? resolver.resolveCode(specifier, importer.fileName)
        : resolver.resolve(specifier, importer.fileName, importer.impliedNodeFormat)?.resolvedFileName;
    if (path === project.outFile) return unknown(origin);
    const isOwn =
      path !== undefined &&
      !isFramework(specifier) &&
      (!isInPackage(path) || (isInPackage(importer.fileName) && specifier.startsWith(".")));
    const file = isOwn ? this.parse(path) : undefined;
    if (file) return this.valueOf(file, origin);
    if (path === undefined && project.resolver.isLocalSpecifier(specifier, importer.fileName)) {
      const message = `comes from "${specifier}", which cannot be found. Correct the import, or the tsconfig's "paths"`;
      return unknown(origin, { code: "broken-import", message });
    }
    return {
      kind: "external",
      module: specifier,
      path: "",
      typings: path,
      node: origin.node,
      scope: origin.scope,
    };
  }

  /** What `import { name }` gives from a required module, with CommonJS's `module.exports` as its default. */
  imported(source: Value, name: string, origin: Origin): Value {
    const isWhole =
      name === "default" &&
      source.kind !== "namespace" &&
      !(source.kind === "object" && source.members.has(name));
    return isWhole ? source : readMember(this.evaluator, source, name, origin);
  }

  exported(file: ts.SourceFile, name: string, origin: Origin, visited = new Set<ts.SourceFile>()): Value {
    return this.findExport(file, name, origin, visited) ?? primitive(undefined, origin);
  }

  exportNames(file: ts.SourceFile, visited = new Set<ts.SourceFile>()): string[] {
    if (visited.has(file)) return [];
    visited.add(file);
    const { exports, stars, scope } = this.load(file);
    const passedOn = stars.flatMap((node) => {
      const source = this.require(node.text, { node, scope });
      return source.kind === "namespace"
        ? this.exportNames(source.file, visited)
        : [...enumerate(this.evaluator, source).members.keys()];
    });
    return [...new Set([...exports.keys(), ...passedOn.filter((name) => name !== "default")])];
  }

  /** What `require` gives for a package's JavaScript file. */
  ofPackageFile(path: string, origin: Origin): Value | undefined {
    const file = this.parse(path);
    return file && this.valueOf(file, origin);
  }

  /** What a package's typings declare under an import's name. */
  declaration(external: External): Value | undefined {
    const { typings, path } = external;
    if (!typings || !/\.d\.[cm]?ts$/.test(typings) || !/^[\w$.]*$/.test(path) || isFramework(external.module))
      return undefined;
    const file = this.parse(typings);
    if (!file) return undefined;
    const whole = this.valueOf(file, external);
    if (path === "") return this.imported(whole, "default", external);
    const read = (holder: Value, key: string) =>
      holder.kind === "external" ? holder : readMember(this.evaluator, holder, key, external);
    return path.split(".").reduce(read, whole);
  }

  /** A package's constant where its typings give the value (`declare const NAME = "users"`), else `external`. */
  declaredConstant(external: External): Value {
    const value = external.path === "" ? undefined : this.declaration(external);
    if (!value) return external;
    const isEnum = value.kind === "object" && ts.isEnumDeclaration(value.node);
    if (value.kind === "primitive" && value.value !== undefined) return primitive(value.value, external);
    return isEnum ? value : external;
  }

  private findExport(
    file: ts.SourceFile,
    name: string,
    origin: Origin,
    visited: Set<ts.SourceFile>,
  ): Value | undefined {
    if (visited.has(file)) return undefined;
    visited.add(file);
    const { exports, stars, scope } = this.load(file);
    const local = exports.get(name);
    const variable = local === undefined ? undefined : scope.find(local);
    if (variable) return currentValue(variable, origin);
    let guess: Value | undefined;
    for (const node of name === "default" ? [] : stars) {
      const source = this.require(node.text, { node, scope });
      if (source.kind === "external" || source.kind === "unknown")
        guess ??= readMember(this.evaluator, source, name, origin);
      const found =
        source.kind === "namespace"
          ? this.findExport(source.file, name, origin, visited)
          : source.kind === "object"
            ? source.members.get(name)?.value
            : undefined;
      if (found?.kind === "external" || found?.kind === "unknown") guess ??= found;
      else if (found) return found;
    }
    return guess;
  }

  private parse(path: string): ts.SourceFile | undefined {
    const { project } = this.evaluator;
    const isBundle =
      isInPackage(path) &&
      /\.[cm]?js$/.test(path) &&
      (project.disk.read(path)?.length ?? 0) > limits.packageFileSize;
    const file = isBundle ? undefined : project.sourceFile(path);
    // A package's files are parsed without links to their parent nodes, which binding adds.
    if (file && isInPackage(path)) internals.bindSourceFile(file, project.options);
    return file;
  }

  private load(file: ts.SourceFile): Module {
    const known = this.loaded.get(file);
    if (known) return known;
    const { evaluator } = this;
    const frame: Frame = { node: file, returns: [] };
    const scope = new Scope(frame);
    const origin = { node: file, scope };
    const exports = newObject(origin, [], evaluator.now());
    // In CommonJS, `this` is `exports`, on which compiled code looks for its helpers.
    frame.self = exports;
    const holder = newObject(origin, [["exports", member(exports)]], evaluator.now());
    // The gap stands for the rest of `module`, so that `if (!module.parent)` is not taken as decided.
    holder.gaps.push(unknown(origin));
    const module = { ...readLinks(evaluator, file, scope), scope, holder };
    this.loaded.set(file, module);

    const started = new Set<ts.Statement>();
    const run = (node: ts.Statement) => {
      if (started.has(node)) return;
      started.add(node);
      const outcome = evaluator.afresh({ node, scope }, () => runStatement(evaluator, node, scope));
      if (typeof outcome === "string") return;
      for (const name of declaredNames(node)) scope.variables.set(name, { value: outcome, born: 0 });
      if (ts.isExpressionStatement(node)) holder.members.set("exports", member(outcome));
    };
    hoist(evaluator, file.statements, scope, run);
    for (const [name, value] of Object.entries({ module: holder, exports })) {
      if (!scope.variables.has(name)) scope.variables.set(name, { value, born: 0 });
    }
    const [first] = file.statements;
    if (file.fileName.endsWith(".json") && first && ts.isExpressionStatement(first)) {
      holder.members.set(
        "exports",
        member(evaluator.afresh(origin, () => evaluate(evaluator, first.expression, scope))),
      );
    } else if (!file.isDeclarationFile) file.statements.forEach(run);
    return module;
  }
}
