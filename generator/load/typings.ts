import { isDeclaration, isInPackage } from "../support/paths";
import {
  ambientModuleAsFile,
  bindLooseFile,
  firstCopyOf,
  internals,
  isLibFile,
  type Resolving,
  ts,
} from "./compiler";
import type { Outline } from "./outline";
import type { Project } from "./project";

/** Parts the path of a file from the name of a module that it declares. */
const separator = "\0";

/**
 * Packages' typings are most of a project's text, and the checker looks into few of them. So a program gets only
 * the imports of each, which is enough to find every file that declares something global. The file itself is
 * parsed when the checker first follows an import to it.
 */
export class Typings {
  private readonly outlines = new Map<ts.SourceFile, Outline>();
  private readonly merged = new Set<string>();

  constructor(private readonly project: Project) {}

  /** What a program is to be given for a path. */
  fileFor(path: string): ts.SourceFile | undefined {
    const { project } = this;
    const mayWait =
      isInPackage(path) &&
      isDeclaration(path) &&
      !isLibFile(path) &&
      !project.files.has(path) &&
      !this.merged.has(path);
    const outlined = mayWait ? project.outlined(path) : undefined;
    if (!outlined) return project.sourceFile(path);
    this.outlines.set(outlined.file, outlined.outline);
    return outlined.file;
  }

  /** Nothing for a file that is there in full. */
  outlineOf(file: ts.SourceFile): Outline | undefined {
    return this.outlines.get(firstCopyOf(file));
  }

  /** Declarations of one module in several files are merged at the start. True if the program must be made anew for that. */
  findMerges(program: ts.Program): boolean {
    const declaring = new Map<string, ts.SourceFile[]>();
    for (const file of new Set(program.getSourceFiles().map(firstCopyOf)))
      for (const name of new Set(this.outlineOf(file)?.modules ?? ambientModulesOf(file)))
        declaring.set(name, [...(declaring.get(name) ?? []), file]);
    const waiting = [...declaring.values()]
      .flatMap((files) => (files.length > 1 ? files : []))
      .filter((file) => this.outlines.has(file));
    for (const { fileName } of waiting) this.merged.add(fileName);
    return waiting.length > 0;
  }

  /** The program as the checker is to see it: whatever it asks for is there in full. */
  completed(program: ts.Program): ts.Program {
    const { project } = this;
    const modules = new Map<string, string>();
    for (const file of program.getSourceFiles()) {
      const outline = this.outlines.get(file);
      if (!outline) continue;
      project.whenParsed.set(file.fileName, (whole) => bindLooseFile(whole, project.options, file));
      for (const name of outline.modules) modules.set(name, `${file.fileName}${separator}${name}`);
    }
    let checker: ts.TypeChecker | undefined;
    const whole: Resolving = {
      ...program,
      getSourceFile: (wanted) => {
        const [path = wanted, name] = wanted.split(separator);
        const known = program.getSourceFile(path);
        const file = known && this.outlineOf(known) ? project.sourceFile(firstCopyOf(known).fileName) : known;
        return file && name !== undefined ? ambientModuleAsFile(file, name) : file;
      },
      getResolvedModule: (file, name, mode) => {
        const resolvedFileName = modules.get(name);
        return resolvedFileName === undefined
          ? (program as Resolving).getResolvedModule(file, name, mode)
          : { resolvedModule: { resolvedFileName, extension: ts.Extension.Dts } };
      },
      getTypeChecker: () => {
        checker ??= internals.createTypeChecker(whole);
        return checker;
      },
    };
    return whole;
  }
}

/** In a module, `declare module "name"` adds to another, which the checker then asks for. */
function ambientModulesOf(file: ts.SourceFile): string[] {
  return (ts.isExternalModule(file) ? [] : file.statements).flatMap((statement) =>
    ts.isModuleDeclaration(statement) && ts.isStringLiteral(statement.name) ? statement.name.text : [],
  );
}
