import { dirname } from "node:path";
import { isInPackage, isTypeScript } from "../paths";
import { internals, libFolder, ts } from "./compiler";
import type { Project } from "./project";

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
export function createProgram(project: Project, standIn: ts.SourceFile): ts.Program {
  const { disk, options, resolver, outFile } = project;
  const ambient = [...(project.tsconfig?.fileNames ?? [])].filter(
    (path) => path !== outFile && isTypeScript(path) && isAmbient(path, disk.read(path) ?? ""),
  );
  const read = [...project.files.keys()].filter((path) => !isInPackage(path));
  const { useCaseSensitiveFileNames } = internals.sys;
  const host: ts.CompilerHost = {
    ...resolver.host,
    getSourceFile: (path) => (path === outFile ? standIn : project.sourceFile(path)),
    getDefaultLibLocation: () => libFolder,
    getDefaultLibFileName: () => `${libFolder}/${ts.getDefaultLibFileName(options)}`,
    getCurrentDirectory: () => dirname(project.tsconfig?.file ?? outFile),
    getCanonicalFileName: (path) => (useCaseSensitiveFileNames ? path : path.toLowerCase()),
    useCaseSensitiveFileNames: () => useCaseSensitiveFileNames,
    getNewLine: () => "\n",
    writeFile: () => {},
    resolveModuleNameLiterals: (literals, fromFile, _reference, _options, file) =>
      literals.map((literal) => ({
        resolvedModule: resolver.resolve(
          literal.text,
          fromFile,
          ts.getModeForUsageLocation(file, literal, options),
        ),
      })),
  };
  const rootNames = [...new Set([...read, ...ambient.map((path) => disk.real(path))])].sort();
  return ts.createProgram({ rootNames: [...rootNames, outFile], options, host });
}
