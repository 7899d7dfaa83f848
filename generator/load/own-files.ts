import { isGenerated } from "../contracts/header";
import { isInPackage } from "../support/paths";
import type { ts } from "./compiler";
import type { Project } from "./project";

/** The inputs and any broker files, and the project's files that they import: mixins, handlers and helpers. */
export function reachedFiles(project: Project): ts.SourceFile[] {
  const files = new Set(
    [...project.inputs, ...project.otherRoots].flatMap((path) => project.files.get(path) ?? []),
  );
  for (const file of files) {
    for (const path of project.resolver.importsOf(file.fileName)) {
      const imported = isInPackage(path) ? undefined : project.files.get(path);
      if (imported) files.add(imported);
    }
  }
  return [...files].filter(
    (file) => !file.isDeclarationFile && !file.fileName.endsWith(".json") && !isGenerated(file.text),
  );
}

/** The program's source files: no package, declaration file or contracts file. */
export function ownFiles(program: ts.Program, outFile: string): ts.SourceFile[] {
  return program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !isInPackage(file.fileName) && file.fileName !== outFile);
}
