import { Project, ts } from "ts-morph";
import type { Listing } from "./disk";

export { ts };

/**
 * What we use of the compiler beyond its published typings. Only this file and checker/internals.ts
 * reach that far, which is why package.json pins the exact version of ts-morph.
 */
export const internals = ts as unknown as {
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
  createTypeChecker(host: ts.Program): ts.TypeChecker;
  getSetExternalModuleIndicator(options: ts.CompilerOptions): (file: ts.SourceFile) => void;

  matchFiles(
    folder: string,
    extensions: readonly string[] | undefined,
    excludes: readonly string[] | undefined,
    includes: readonly string[] | undefined,
    isCaseSensitive: boolean,
    cwd: string,
    depth: number | undefined,
    list: (folder: string) => Listing,
    real: (path: string) => string,
  ): string[];
  sys: { useCaseSensitiveFileNames: boolean };
};

export function syntaxErrorsOf(file: ts.SourceFile): ts.DiagnosticWithLocation[] {
  return (file as unknown as { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
}

/** Every identifier that the parser met in a file. */
export function identifiersOf(file: ts.SourceFile): ReadonlyMap<string, string> {
  return (file as unknown as { identifiers: Map<string, string> }).identifiers;
}

/** Readies a file that is not in the program. Given a namesake that is, it resolves imports as that one does. */
export function bindLooseFile(
  file: ts.SourceFile,
  options: ts.CompilerOptions,
  namesake?: ts.SourceFile,
): void {
  const { path, resolvedPath, packageJsonScope } = (namesake ?? { path: file.fileName }) as Record<
    string,
    unknown
  >;
  Object.assign(file, { path, resolvedPath, packageJsonScope });
  internals.bindSourceFile(file, options);
}

/** A program takes the second copy of one version of a package for the first. */
export function firstCopyOf(file: ts.SourceFile): ts.SourceFile {
  return (file as { redirectInfo?: { redirectTarget: ts.SourceFile } }).redirectInfo?.redirectTarget ?? file;
}

/** One `declare module "name"` of a bound file, as the checker sees a file that is that module. */
export function ambientModuleAsFile(file: ts.SourceFile, name: string): ts.SourceFile {
  const symbol = (file as { locals?: Map<string, ts.Symbol> }).locals?.get(`"${name}"`);
  return Object.create(file, { symbol: { value: symbol }, impliedNodeFormat: { value: undefined } });
}

/** A program, with the member through which the checker follows an import. */
export type Resolving = ts.Program & {
  getResolvedModule(
    file: ts.SourceFile,
    name: string,
    mode: ts.ResolutionMode,
  ): { resolvedModule: ts.ResolvedModuleFull | undefined } | undefined;
};

/** Where ts-morph keeps the standard library, in memory. */
export const libFolder = "/node_modules/typescript/lib";

export function isLibFile(path: string): boolean {
  return path.startsWith(`${libFolder}/lib.`);
}

/** The compiler's own typings, and Node's. */
export function isPlatformFile(path: string): boolean {
  return isLibFile(path) || /\/(?:@types\/node|undici-types)\//.test(path);
}

let libHost: ts.ModuleResolutionHost | undefined;

export function readLibFile(file: string): string | undefined {
  libHost ??= new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  return libHost.fileExists(file) ? libHost.readFile(file) : undefined;
}
