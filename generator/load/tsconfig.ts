import { basename, dirname } from "node:path";
import { type Diagnostic, fail, GenerateError } from "../support/diagnostics";
import { absolute, ancestors, isInside } from "../support/paths";
import { internals, syntaxErrorsOf, ts } from "./compiler";
import type { Disk, Listing } from "./disk";
import { placeAt } from "./syntax";

export interface Tsconfig {
  file: string;
  options: ts.CompilerOptions;
  /** The files that it includes, the contracts file among them if that would be. */
  fileNames: Set<string>;
  /** It has `files` or `include`, of its own or by `extends`. */
  listsFiles: boolean;
  references: string[];
  problems: Diagnostic[];
}

const noInputs = [18002, 18003];
/** Unknown options and values: another version of TypeScript may well accept them. */
const unknownOption = [5023, 5024, 5025, 6046];
const fileNotFound = 6053;

/** Finds and parses tsconfig files, each once. */
export class Tsconfigs {
  private readonly parsed = new Map<string, Tsconfig>();
  private readonly nearest = new Map<string, Tsconfig | undefined>();

  constructor(private readonly disk: Disk) {}

  /** The file that `--project` names, or the one in the folder that it names. */
  named(path: string): Tsconfig {
    const file = this.disk.kind(path) === "folder" ? `${path}/tsconfig.json` : path;
    if (this.disk.kind(file) !== "file")
      fail("bad-tsconfig", `${file} does not exist. Give --project a tsconfig file or its folder.`);
    return this.read(this.disk.real(file));
  }

  /** The nearest one above a file; or, where that only refers to others, the one that holds the file. */
  governing(file: string): Tsconfig | undefined {
    const nearest = this.above(dirname(file));
    return nearest && this.holding(nearest, file);
  }

  /** Whether this tsconfig, or the file's own, includes a file. */
  includes(config: Tsconfig, file: string): boolean {
    return config.fileNames.has(file) || (this.governing(file)?.fileNames.has(file) ?? false);
  }

  holding(config: Tsconfig, file: string): Tsconfig {
    const reached = new Set([config]);
    for (const each of reached) {
      if (each.fileNames.has(file)) return each;
      for (const reference of each.references) {
        if (this.disk.kind(reference) === "file") reached.add(this.read(reference));
      }
    }
    return config;
  }

  above(folder: string): Tsconfig | undefined {
    if (!this.nearest.has(folder)) {
      const candidates = [...ancestors(folder)].flatMap((each) => [
        absolute(each, "tsconfig.json"),
        absolute(each, "jsconfig.json"),
      ]);
      const file = candidates.find((candidate) => this.disk.kind(candidate) === "file");
      this.nearest.set(folder, file === undefined ? undefined : this.read(file));
    }
    return this.nearest.get(folder);
  }

  private read(file: string): Tsconfig {
    const known = this.parsed.get(file);
    if (known) return known;
    const source = ts.readJsonConfigFile(file, (path) => this.disk.read(path));
    const result = ts.parseJsonSourceFileConfigFileContent(
      source,
      this.host(),
      dirname(file),
      undefined,
      file,
    );
    const config = {
      file,
      options: result.options,
      fileNames: new Set(result.fileNames),
      listsFiles: result.raw.files !== undefined || result.raw.include !== undefined,
      references: (result.projectReferences ?? []).map((reference) =>
        ts.resolveProjectReferencePath(reference),
      ),
      problems: [...syntaxErrorsOf(source), ...result.errors]
        .filter((error) => !noInputs.includes(error.code))
        .map((error) => describeProblem(error, file)),
    };
    this.parsed.set(file, config);
    return config;
  }

  private host(): ts.ParseConfigHost {
    const { useCaseSensitiveFileNames } = internals.sys;
    return {
      useCaseSensitiveFileNames,
      fileExists: (path) => this.disk.kind(path) === "file",
      readFile: (path) => this.disk.read(path),
      readDirectory: (folder, extensions, excludes, includes, depth) =>
        internals.matchFiles(
          folder,
          extensions,
          excludes,
          includes,
          useCaseSensitiveFileNames,
          folder,
          depth,
          (path) => this.listWithOutput(path),
          (path) => this.disk.real(path),
        ),
    };
  }

  /** Lists a folder as it will be once the contracts are written. */
  private listWithOutput(folder: string): Listing {
    const { outFile } = this.disk;
    const listing = this.disk.list(folder);
    const way = [...ancestors(outFile)].find((path) => dirname(path) === folder);
    if (way === undefined || !isInside(folder, outFile)) return listing;
    const names = way === outFile ? listing.files : listing.directories;
    if (!names.includes(basename(way))) names.push(basename(way));
    return listing;
  }
}

function describeProblem(error: ts.Diagnostic, file: string): Diagnostic {
  const text = ts.flattenDiagnosticMessageText(error.messageText, " ");
  const place = error.file ? placeAt(error.file, error.start ?? 0) : { file, line: 1, column: 1 };
  const problem = { code: "bad-tsconfig", place };
  if (unknownOption.includes(error.code)) {
    return {
      ...problem,
      severity: "warning",
      message: `${text} The option was ignored: correct or remove it.`,
    };
  }
  if (error.code === fileNotFound && !/'[./]/.test(text)) {
    return {
      ...problem,
      severity: "warning",
      message: `${text} Its settings were ignored: install the project's dependencies.`,
    };
  }
  return {
    ...problem,
    severity: "error",
    message: `${text} Mend the tsconfig, or name another with --project.`,
  };
}

/** Throws if the tsconfig cannot be trusted; otherwise returns its warnings. */
export function checkTsconfig({ problems }: Tsconfig): Diagnostic[] {
  const firstError = problems.find((problem) => problem.severity === "error");
  if (firstError) throw new GenerateError([firstError]);
  return problems;
}
