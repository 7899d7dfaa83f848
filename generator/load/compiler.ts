import { Project, ts } from "ts-morph";
import type { Listing } from "./disk";

export { ts };

/**
 * What we use of the compiler beyond its published typings. Only this file and checker/internals.ts
 * reach that far, which is why package.json pins the exact version of ts-morph.
 */
export const internals = ts as unknown as {
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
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

/** Where ts-morph keeps the standard library, in memory. */
export const libFolder = "/node_modules/typescript/lib";

export function isLibFile(path: string): boolean {
  return path.startsWith(`${libFolder}/lib.`);
}

let libHost: ts.ModuleResolutionHost | undefined;

export function readLibFile(file: string): string | undefined {
  libHost ??= new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  return libHost.fileExists(file) ? libHost.readFile(file) : undefined;
}
