import { dirname } from "node:path";
import { isGenerated } from "../contracts/header";
import { type Diagnostic, fail, GenerateError, warnInto } from "../support/diagnostics";
import { absolute, ancestors, isInPackage, isTypeScript } from "../support/paths";
import { isAtLeast, newestIn } from "../support/version";
import { internals, isLibFile, readLibFile, syntaxErrorsOf, ts } from "./compiler";
import { hasStrictNulls, readingOptions, type Strictness, strictnessOf } from "./compiler-options";
import type { Disk } from "./disk";
import { type Outline, outlineOf } from "./outline";
import { Resolver } from "./resolver";
import { placeAt } from "./syntax";
import { checkTsconfig, type Tsconfig, Tsconfigs } from "./tsconfig";
import { dependenciesOf, Workspaces } from "./workspaces";

/** Parsed files that a later run may use again, with the settings under which they were parsed. */
export type ParseCache = Map<string, Parsed>;

interface Parsed {
  settings: string;
  text: string;
  file?: ts.SourceFile;
  /** `null` where the file has none. */
  outlined?: { file: ts.SourceFile; outline: Outline } | null;
}

/** What a caller may lend to the loading of a project. */
export interface LoadHooks {
  parsed?: ParseCache | undefined;
  /** Told what is being done, many times over. */
  progress?: ((activity: string) => void) | undefined;
}

/** The user's files, settings and packages. */
export class Project {
  readonly diagnostics: Diagnostic[] = [];
  readonly warn = warnInto(this.diagnostics);
  readonly tsconfig: Tsconfig | undefined;
  readonly tsconfigs: Tsconfigs;
  readonly options: ts.CompilerOptions;
  /** The project's own flags, where `options` has those that we read it with. */
  readonly strictness: Strictness;
  readonly hasStrictNulls: boolean;
  readonly resolver: Resolver;
  readonly workspaces: Workspaces;
  /** Every file parsed so far. */
  readonly files = new Map<string, ts.SourceFile>();
  /** Files that are read though they hold no service. */
  readonly otherRoots: string[] = [];
  /** What a file needs before anything reads it, by path. */
  readonly whenParsed = new Map<string, (file: ts.SourceFile) => void>();
  private readonly formats: ts.ModuleResolutionCache;
  private readonly optionsText: string;
  private readonly parsed: ParseCache;

  constructor(
    readonly disk: Disk,
    readonly inputs: string[],
    tsconfigPath?: string,
    private readonly hooks: LoadHooks = {},
  ) {
    this.parsed = hooks.parsed ?? new Map();
    const tsconfigs = new Tsconfigs(disk);
    this.tsconfigs = tsconfigs;
    const named = tsconfigPath === undefined ? undefined : tsconfigs.named(tsconfigPath);
    const configOf = (file: string) => (named ? tsconfigs.holding(named, file) : tsconfigs.governing(file));
    const configs = new Set([named, ...inputs.map(configOf)]);
    for (const config of configs) if (config) this.diagnostics.push(...checkTsconfig(config));
    this.tsconfig = inputs.map(configOf).find(Boolean);
    this.workspaces = new Workspaces(disk, tsconfigs);
    this.strictness = strictnessOf(this.tsconfig?.options ?? {});
    this.hasStrictNulls =
      this.tsconfig !== undefined &&
      hasStrictNulls(this.tsconfig.options, this.versionOf("typescript", this.tsconfig.file));
    this.options = readingOptions(
      this.tsconfig?.options ?? { typeRoots: this.typeRootsAbove(inputs[0] ?? disk.outFile) },
      inputs.some(isTypeScript),
      this.strictness,
    );
    this.optionsText = JSON.stringify(this.options);
    this.resolver = new Resolver(disk, this.workspaces, (file) =>
      isInPackage(file) ? this.tsconfig : named ? configOf(file) : (configOf(file) ?? this.tsconfig),
    );

    this.formats = ts.createModuleResolutionCache("/", (name) => name, this.options);
  }

  get outFile(): string {
    return this.disk.outFile;
  }

  /** The input files. Earlier output that lies among them is no source. */
  inputFiles(): ts.SourceFile[] {
    return this.inputs.flatMap((path) =>
      isGenerated(this.disk.read(path) ?? "") ? [] : (this.sourceFile(path) ?? []),
    );
  }

  /** The installed version of a package as `fromFile` sees it; failing that, the range that is asked for. */
  versionOf(name: string, fromFile: string): string | undefined {
    const folders = [...ancestors(dirname(fromFile))];
    for (const folder of folders) {
      const version = this.workspaces.manifest(absolute(folder, `node_modules/${name}`))?.version;
      if (typeof version === "string") return version;
    }
    for (const folder of folders) {
      const range = dependenciesOf(this.workspaces.manifest(folder))[name];
      if (typeof range === "string") return range;
    }
    return undefined;
  }

  /** Whether the Moleculer that a node's file sees is 0.15 or later. Nothing where it has none. */
  hasMoleculer15(node: ts.Node): boolean | undefined {
    const version = this.versionOf("moleculer", node.getSourceFile().fileName);
    return version === undefined ? undefined : isAtLeast(version, 0, 15);
  }

  /** The version of a compiler that some of the files are built with, if one is older than the given one. */
  compilerBefore(major: number, minor: number, files = this.inputs): string | undefined {
    const isCompiled = files.some(isTypeScript) || /tsconfig[^/]*$/.test(this.tsconfig?.file ?? "");
    const onePerFolder = new Map(files.map((file) => [dirname(file), file])).values();
    return [...(isCompiled ? onePerFolder : [])]
      .map((file) => this.versionOf("typescript", file))
      .find((range) => range && isAtLeast(newestIn(range), major, minor) === false);
  }

  /** Whether the user's own compiler would find, from the contracts file, the package that has this entry. */
  isInstalled(name: string, entry: ts.SourceFile): boolean {
    const folders = [...ancestors(dirname(this.outFile))];
    return (
      isInPackage(entry.fileName) ||
      folders.some((folder) => this.disk.kind(absolute(folder, `node_modules/${name}`)) === "folder")
    );
  }

  /** Parses a file once. A syntax error in the user's own file ends the run: its types could not be trusted. */
  sourceFile(path: string): ts.SourceFile | undefined {
    const known = this.files.get(path);
    const entry = known ? undefined : this.entryOf(path);
    if (!entry) return known;
    entry.file ??= this.parse(path, entry.text);
    const { file } = entry;
    this.hooks.progress?.(`Reading file ${this.files.size + 1}`);
    this.files.set(path, file);
    this.whenParsed.get(path)?.(file);
    if (!isInPackage(path)) this.checkText(file);
    return file;
  }

  /** The outline of a declaration file, and a file of its imports alone. */
  outlined(path: string): Parsed["outlined"] {
    const entry = this.entryOf(path);
    if (entry && entry.outlined === undefined) {
      const outline = outlineOf(entry.text);
      entry.outlined = outline ? { outline, file: this.parse(path, outline.imports) } : null;
      this.hooks.progress?.("Reading typings");
    }
    return entry?.outlined;
  }

  private entryOf(path: string): Parsed | undefined {
    const text = isLibFile(path) ? readLibFile(path) : this.disk.read(path);
    if (text === undefined) return undefined;
    const settings = `${this.formatOf(path)} ${this.optionsText}`;
    const earlier = this.parsed.get(path);
    const entry = earlier?.settings === settings && earlier.text === text ? earlier : { settings, text };
    this.parsed.set(path, entry);
    return entry;
  }

  parse(path: string, text: string): ts.SourceFile {
    const isOwn = !isInPackage(path);
    const settings = {
      languageVersion: ts.ScriptTarget.ESNext,
      impliedNodeFormat: this.formatOf(path),
      setExternalModuleIndicator: internals.getSetExternalModuleIndicator(this.options),
      jsDocParsingMode: isOwn ? ts.JSDocParsingMode.ParseAll : ts.JSDocParsingMode.ParseForTypeInfo,
    };
    try {
      return ts.createSourceFile(path, text, settings, isOwn);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return fail(
        "syntax-error",
        "This file is nested too deeply for the compiler. Flatten it, or move it out of the services.",
        { file: path, line: 1, column: 1 },
      );
    }
  }

  private formatOf(path: string): ts.ResolutionMode {
    if (isLibFile(path)) return undefined;
    return ts.getImpliedNodeFormatForFile(
      path,
      this.formats.getPackageJsonInfoCache(),
      this.resolver.host,
      this.options,
    );
  }

  private checkText(file: ts.SourceFile): void {
    const [error] = syntaxErrorsOf(file);
    if (error) {
      const message = `${ts.flattenDiagnosticMessageText(error.messageText, " ")} Mend the syntax error, then run again.`;
      throw new GenerateError([
        { severity: "error", code: "syntax-error", message, place: placeAt(file, error.start) },
      ]);
    }
    if (this.disk.misencoded.has(file.fileName)) {
      const place = placeAt(file, file.text.indexOf("\ufffd"));
      this.warn(
        "bad-encoding",
        "This file is not UTF-8, so some of its letters were lost. Save it as UTF-8.",
        place,
      );
    }
  }

  private typeRootsAbove(file: string): string[] {
    return [...ancestors(dirname(file))].map((folder) => absolute(folder, "node_modules/@types"));
  }
}
