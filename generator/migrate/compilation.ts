import { isCheckedFile } from "../checker/own-methods";
import { ts } from "../load/compiler";
import { resolvingOptions, strictnessOf } from "../load/compiler-options";
import { hostFor } from "../load/program";
import type { Project } from "../load/project";
import type { Tsconfig } from "../load/tsconfig";
import { isInPackage, isTypeScript, packageNameOf } from "../support/paths";
import { ownPackage } from "./manifests";

/** One tsconfig's files, checked as the project's own compiler would check them, with texts that are not saved yet. */
export class Compilation {
  readonly options: ts.CompilerOptions;
  /** Kept from one program to the next. */
  private readonly parsed = new Map<string, ts.SourceFile>();

  constructor(
    private readonly project: Project,
    config: Tsconfig | undefined,
    private readonly roots: string[],
  ) {
    const own = config?.options ?? { typeRoots: project.options.typeRoots };
    const isOld = project.compilerBefore(6, 0, roots.slice(0, 1)) !== undefined;
    const isStrict = own.strict ?? (config !== undefined && !isOld && /tsconfig[^/]*$/.test(config.file));
    this.options = {
      ...resolvingOptions(own),
      ...strictnessOf({ ...own, strict: isStrict }),
      strict: isStrict,
      types: own.types ?? ["*"],
      libReplacement: false,
      // It spares packages only by our not asking for their errors.
      skipLibCheck: false,
      maxNodeModuleJsDepth: 0,
      noEmit: true,
    };
  }

  programWith(texts: Map<string, string>): ts.Program {
    const { project, options } = this;
    const edition = project.compilerBefore(5, 0, this.roots.slice(0, 1)) && "ts4.9";
    const host = hostFor(
      project,
      options,
      (path, settings) => {
        // Packages are most of a program, and may fill half the heap: they are parsed once for all.
        if (isInPackage(path)) return project.sourceFile(path);
        const text = texts.get(path) ?? project.disk.read(path);
        const known = this.parsed.get(path);
        const file =
          text === undefined || known?.text === text
            ? known
            : ts.createSourceFile(path, text, settings, true);
        if (file) this.parsed.set(path, file);
        return file;
      },
      (specifier, fromFile, mode) => {
        const found = project.resolver.resolve(specifier, fromFile, mode);
        // That compiler gets looser typings, and so other errors.
        return found && edition && packageNameOf(specifier) === ownPackage
          ? {
              ...found,
              resolvedFileName: found.resolvedFileName.replace(
                /\/dist\/src\/(?!.*\/dist\/src\/)/,
                `/dist/${edition}/src/`,
              ),
            }
          : found;
      },
    );
    return ts.createProgram({ rootNames: this.roots, options, host });
  }

  errorsIn(program: ts.Program, file: ts.SourceFile): ts.Diagnostic[] {
    const { declaration, composite } = this.options;
    const errors = [
      ...program.getSyntacticDiagnostics(file),
      ...(isCheckedFile(file, this.options) ? program.getSemanticDiagnostics(file) : []),
    ];
    const isEmitted =
      (declaration || composite) &&
      errors.length === 0 &&
      isTypeScript(file.fileName) &&
      !file.isDeclarationFile;
    return [...errors, ...(isEmitted ? program.getDeclarationDiagnostics(file) : [])].filter(
      ({ category }) => category === ts.DiagnosticCategory.Error,
    );
  }
}
