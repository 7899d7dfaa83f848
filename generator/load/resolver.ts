import { dirname } from "node:path";
import { absolute, isInPackage, isTypeScript, packageNameOf } from "../support/paths";
import { ts } from "./compiler";
import { forgivingOptions, resolvingOptions } from "./compiler-options";
import type { Disk } from "./disk";
import type { Tsconfig } from "./tsconfig";
import type { Workspaces } from "./workspaces";

/** Known by their names and typings, so never read as source, even when linked from a checkout. */
const frameworks = new Set(["moleculer", "moleculer-contracts", "moleculer-zod-validator", "zod"]);

export function isFramework(specifier: string): boolean {
  return frameworks.has(packageNameOf(specifier));
}

/** Resolves imports by the tsconfig that governs the importing file, so that each package keeps its aliases. */
export class Resolver {
  readonly host: ts.ModuleResolutionHost & Pick<ts.CompilerHost, "fileExists" | "readFile">;
  /** The specifiers by which the project's own files import packages. */
  readonly packageImports = new Set<string>();
  private readonly imports = new Map<string, Set<string>>();
  private readonly settings = new Map<
    Tsconfig | undefined,
    [ts.CompilerOptions, ts.ModuleResolutionCache][]
  >();
  private readonly resolved = new Map<string, ts.ResolvedModuleFull | undefined>();

  constructor(
    private readonly disk: Disk,
    private readonly workspaces: Workspaces,
    private readonly configOf: (file: string) => Tsconfig | undefined,
  ) {
    this.host = {
      fileExists: (file) => file === disk.outFile || disk.kind(file) === "file",
      directoryExists: (folder) => disk.outFile.startsWith(`${folder}/`) || disk.kind(folder) === "folder",
      getDirectories: (folder) => disk.list(folder).directories,
      readFile: (file) => disk.read(file),
      realpath: (path) => (path === disk.outFile ? path : disk.real(path)),
    };
  }

  resolve(specifier: string, fromFile: string, mode?: ts.ResolutionMode): ts.ResolvedModuleFull | undefined {
    const key = `${dirname(fromFile)}\0${specifier}\0${mode}`;
    if (!this.resolved.has(key)) this.resolved.set(key, this.find(specifier, fromFile, mode));
    const found = this.resolved.get(key);
    if (found) this.imports.set(fromFile, this.importsOf(fromFile).add(found.resolvedFileName));
    if (
      found &&
      !isInPackage(fromFile) &&
      fromFile !== this.disk.outFile &&
      !this.isLocalSpecifier(specifier, fromFile)
    ) {
      this.packageImports.add(specifier);
    }
    return found;
  }

  /** The JavaScript that Node.js would load for an import, where `resolve` would find typings. */
  resolveCode(specifier: string, fromFile: string): string | undefined {
    const options = {
      ...forgivingOptions(resolvingOptions({})),
      noDtsResolution: true,
      customConditions: ["node"],
    };
    // Without this, a package that ships its sources would be read from those.
    const host = {
      ...this.host,
      fileExists: (file: string) => !isTypeScript(file) && this.host.fileExists(file),
    };
    const find = (mode: ts.ResolutionMode) =>
      ts.resolveModuleName(specifier, fromFile, options, host, undefined, undefined, mode).resolvedModule;
    return (find(ts.ModuleKind.CommonJS) ?? find(ts.ModuleKind.ESNext))?.resolvedFileName;
  }

  /** The files that a file has been seen to import. */
  importsOf(file: string): Set<string> {
    return this.imports.get(file) ?? new Set();
  }

  /** Whether a specifier that names no file is meant as a path or an alias, and not as a package. */
  isLocalSpecifier(specifier: string, fromFile: string): boolean {
    if (/^(?:[./~#]|@\/)/.test(specifier)) return true;
    const aliases = Object.keys(this.configOf(fromFile)?.options.paths ?? {});
    return aliases.some(
      (alias) => alias === specifier || (/.\*$/.test(alias) && specifier.startsWith(alias.slice(0, -1))),
    );
  }

  private find(
    specifier: string,
    fromFile: string,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleFull | undefined {
    if (specifier.startsWith("node:")) return undefined;
    let found: ts.ResolvedModuleFull | undefined;
    for (const [options, cache] of this.settingsFor(fromFile)) {
      found ??= ts.resolveModuleName(
        specifier,
        fromFile,
        options,
        this.host,
        cache,
        undefined,
        mode,
      ).resolvedModule;
    }
    if (isInPackage(fromFile) || isFramework(specifier) || (found && isInPackage(found.resolvedFileName)))
      return found;
    const isRelative = ts.isExternalModuleNameRelative(specifier);
    let file =
      found?.resolvedFileName ??
      (isRelative ? this.exactJson(specifier, fromFile) : this.workspaces.resolve(specifier, fromFile));
    if (file === undefined) return undefined;
    if (!isRelative && /\.(?:d\.[cm]?ts|[cm]?js)$/.test(file)) file = this.workspaces.sourceOf(file) ?? file;
    // By its real path, or a file reached through a link would be read twice, as two modules.
    if (file !== this.disk.outFile) file = this.disk.real(file);
    const extension = /(?:\.d)?\.\w+$/.exec(file)?.[0] ?? ".ts";
    return { resolvedFileName: file, extension, isExternalLibraryImport: false };
  }

  /** `require("./config")` also finds config.json, which the compiler does not try. */
  private exactJson(specifier: string, fromFile: string): string | undefined {
    const file = absolute(dirname(fromFile), `${specifier}.json`);
    return this.disk.kind(file) === "file" ? file : undefined;
  }

  private settingsFor(file: string) {
    const config = this.configOf(file);
    let settings = this.settings.get(config);
    if (!settings) {
      const own = resolvingOptions(config?.options ?? {});
      settings = [own, forgivingOptions(own)].map((options) => [
        options,
        ts.createModuleResolutionCache("/", (name) => name, options),
      ]);
      this.settings.set(config, settings);
    }
    return settings;
  }
}
