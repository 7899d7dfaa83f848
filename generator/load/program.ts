import { dirname } from "node:path";
import { isCopyOf } from "../contracts/copies";
import { isGenerated, isStandalone } from "../contracts/header";
import { isInPackage, isInside, isTypeScript } from "../support/paths";
import { internals, libFolder, ts } from "./compiler";
import { programWithNeededGlobals } from "./globals";
import type { Project } from "./project";
import type { Resolver } from "./resolver";
import { Typings } from "./typings";

/** Whether a file can change types in files that do not import it. */
export function isAmbient(path: string, text: string): boolean {
  if (/\bdeclare\s+(?:module|global)\b/.test(text)) return true;
  return (
    /\.[cm]?ts$/.test(path) &&
    !/\b(?:import|export|exports)\b/.test(text) &&
    /\b(?:declare|interface|type|enum)\s/.test(text)
  );
}

/**
 * A program of the files read so far, what they import, and the tsconfig's ambient files. `standIn` takes
 * the place of the contracts file, so that nothing depends on what an earlier run wrote there.
 */
export function createProgram(
  project: Project,
  standIn: ts.SourceFile,
  { root, isWanted = () => true }: { root?: string; isWanted?: (ambient: string) => boolean } = {},
): ts.Program {
  const { disk, options, resolver, outFile } = project;
  const isCopy = findCopies(project, standIn);
  const ambient = [...(project.tsconfig?.fileNames ?? [])].filter(
    (path) =>
      path !== outFile &&
      isTypeScript(path) &&
      isAmbient(path, disk.read(path) ?? "") &&
      isWanted(path) &&
      !isCopy(path),
  );
  const read = [...project.files.keys()].filter((path) => !isInPackage(path) && !isCopy(path));
  const resolve = (specifier: string, fromFile: string, mode: ts.ResolutionMode) => {
    // A standalone file may go where this package is not installed, or where another copy of it is.
    const isAway = fromFile === outFile && !isInside(dirname(project.tsconfig?.file ?? outFile), outFile);
    const found = resolver.resolve(specifier, (isAway && project.inputs[0]) || fromFile, mode);
    return found && isCopy(found.resolvedFileName) ? { ...found, resolvedFileName: outFile } : found;
  };
  const typings = new Typings(project);
  const host = hostFor(
    project,
    options,
    (path) => (path === outFile ? standIn : typings.fileFor(path)),
    resolve,
  );
  const rootNames = [
    ...new Set([...(root ? [root] : []), ...read, ...ambient.map((path) => disk.real(path))]),
  ].sort();
  return typings.completed(programWithNeededGlobals(project, typings, host, [...rootNames, outFile]));
}

export function hostFor(
  project: Project,
  options: ts.CompilerOptions,
  getSourceFile: ts.CompilerHost["getSourceFile"],
  resolve: Resolver["resolve"],
): ts.CompilerHost {
  const { useCaseSensitiveFileNames } = internals.sys;
  return {
    ...project.resolver.host,
    getSourceFile,
    getDefaultLibLocation: () => libFolder,
    getDefaultLibFileName: () => `${libFolder}/${ts.getDefaultLibFileName(options)}`,
    getCurrentDirectory: () => dirname(project.tsconfig?.file ?? project.outFile),
    getCanonicalFileName: (path) => (useCaseSensitiveFileNames ? path : path.toLowerCase()),
    useCaseSensitiveFileNames: () => useCaseSensitiveFileNames,
    getNewLine: () => "\n",
    writeFile: () => {},
    resolveModuleNameLiterals: (literals, fromFile, _reference, _options, file) =>
      literals.map((literal) => ({
        resolvedModule: resolve(literal.text, fromFile, ts.getModeForUsageLocation(file, literal, options)),
      })),
  };
}

/**
 * Tells the files that an earlier run wrote from the same services under another name: the project's own
 * contracts in a standalone run, or the reverse. They are earlier output too, so the stand-in replaces them.
 */
function findCopies(
  { disk, outFile, tsconfig, warn }: Project,
  standIn: ts.SourceFile,
): (path: string) => boolean {
  const answers = new Map<string, boolean>();
  return (path) => {
    if (path === outFile || isInPackage(path)) return false;
    const known = answers.get(path);
    if (known !== undefined) return known;
    const text = disk.read(path) ?? "";
    const isCopy = isGenerated(text) && isCopyOf(text, standIn.text);
    answers.set(path, isCopy);
    if (isCopy && isStandalone(text) && tsconfig?.fileNames.has(path) && tsconfig.fileNames.has(outFile)) {
      const message = `This is a standalone copy of the project's own contracts, and the compiler merges the two. Move it, or add it to "exclude" in the tsconfig.`;
      warn("standalone-included", message, { file: path, line: 1, column: 1 });
    }
    return isCopy;
  };
}
