import { basename } from "node:path";
import { isCheckedFile } from "../checker/own-methods";
import { isLibFile, ts } from "../load/compiler";
import { isAmbient } from "../load/program";
import { placeAt, walk } from "../load/syntax";
import type { Diagnostic, Place } from "../support/diagnostics";
import { isInPackage, isTypeScript } from "../support/paths";
import type { Compilation } from "./compilation";
import { applyEdits, type Edit, positionBefore } from "./edits";
import type { Survey } from "./survey";
import { switchCalls } from "./switch/calls";
import { loadsOwnPackage } from "./switch/run-time-use";

/** What switching a set of files would come to. */
export interface Trial {
  texts: Map<string, string>;
  /** The errors that each file would gain, at their places in the file as it is saved. */
  gained: Map<string, Diagnostic[]>;
  /** For each file that would gain errors, the files whose names stand near them. */
  suspects: Map<string, Set<string>>;
  /** The edited files that would load this package at run time. */
  loaders: string[];
}

/** Tries edits out in memory, on every compilation that they touch. */
export class Trials {
  /** Each saved file's errors. A file that several compilations share may have other errors in each. */
  private readonly savedErrors = new Map<Compilation, Map<string, { place: Place; code: number }[]>>();

  constructor(
    private readonly survey: Survey,
    private readonly progress: (activity: string) => void,
  ) {}

  run(chosen: Set<string>, contracts: string): Trial {
    const { disk, outFile } = this.survey.project;
    const imported = new Map([[outFile, contracts]]);
    for (const [file, edits] of this.survey.importEdits)
      if (chosen.has(file) && edits.length > 0) imported.set(file, applyEdits(disk.read(file) ?? "", edits));

    const texts = new Map(imported);
    const callEdits = new Map<string, Edit[]>();
    for (const compilation of this.survey.compilations) {
      const program = compilation.programWith(imported);
      for (const file of ownSources(program, outFile)) {
        const { fileName } = file;
        if (
          !chosen.has(fileName) ||
          this.survey.homes.get(fileName) !== compilation ||
          !isCheckedFile(file, compilation.options)
        )
          continue;
        const edits = switchCalls(program.getTypeChecker(), file);
        callEdits.set(fileName, edits);
        if (edits.length > 0) texts.set(fileName, applyEdits(file.text, edits));
      }
    }

    const trial: Trial = { texts, gained: new Map(), suspects: new Map(), loaders: [] };
    const positionOf = (file: string, position: number) =>
      positionBefore(
        chosen.has(file) ? (this.survey.importEdits.get(file) ?? []) : [],
        positionBefore(callEdits.get(file) ?? [], position),
      );
    for (const compilation of this.survey.compilations) {
      const program = compilation.programWith(texts);
      let saved: ts.Program | undefined;

      for (const file of ownSources(program, outFile)) {
        const { fileName } = file;
        if (
          (this.survey.homes.get(fileName) ?? compilation) !== compilation ||
          !this.reachesAny(fileName, texts)
        )
          continue;
        this.progress(`Checking ${basename(fileName)}`);
        if (texts.has(fileName) && loadsOwnPackage(file, compilation.options)) trial.loaders.push(fileName);
        const errors = compilation.errorsIn(program, file);
        if (errors.length === 0) continue;
        saved ??= compilation.programWith(new Map([[outFile, contracts]]));
        const gained = this.gainedAmong(compilation, fileName, errors, saved, positionOf);
        if (gained.length === 0) continue;
        trial.gained.set(
          fileName,
          gained.map(({ diagnostic }) => diagnostic),
        );
        trial.suspects.set(
          fileName,
          filesNamedNear(
            program.getTypeChecker(),
            file,
            gained.map(({ start }) => start),
          ),
        );
      }
    }
    texts.delete(outFile);
    return trial;
  }

  /** Whether a file is edited, or imports one that is. An edit to a declaration file may reach any. */
  private reachesAny(start: string, texts: Map<string, string>): boolean {
    const { resolver, outFile } = this.survey.project;
    const edited = [...texts].filter(([file]) => file !== outFile);
    if (edited.some(([file, text]) => isTypeScript(file) && isAmbient(file, text))) return true;
    const reached = new Set([start]);
    for (const file of reached)
      for (const each of resolver.importsOf(file)) if (!isInPackage(each)) reached.add(each);
    return edited.some(([file]) => reached.has(file));
  }

  /** An error is new unless the saved file has one at that place, or one of its kind on that line. */
  private gainedAmong(
    compilation: Compilation,
    fileName: string,
    errors: ts.Diagnostic[],
    before: ts.Program,
    positionOf: (file: string, position: number) => number,
  ): { start: number; diagnostic: Diagnostic }[] {
    const saved = before.getSourceFile(fileName);
    if (!saved) return [];
    const byFile = this.savedErrors.get(compilation) ?? new Map<string, { place: Place; code: number }[]>();
    const known =
      byFile.get(fileName) ??
      compilation
        .errorsIn(before, saved)
        .map(({ start = 0, code }) => ({ place: placeAt(saved, start), code }));
    this.savedErrors.set(compilation, byFile.set(fileName, known));
    const spare = [...known];
    return errors.flatMap(({ start = 0, code, messageText }) => {
      const place = placeAt(saved, positionOf(fileName, start));
      const earlier = spare.findIndex(
        (each) =>
          each.place.line === place.line && (each.place.column === place.column || each.code === code),
      );
      if (earlier >= 0 && spare.splice(earlier, 1)) return [];
      const message = ts.flattenDiagnosticMessageText(messageText, "\n").replace(/\n[\s\S]*\n\s*|\n\s*/, " ");
      return { start, diagnostic: { severity: "error" as const, code: `TS${code}`, message, place } };
    });
  }
}

const ownSources = (program: ts.Program, outFile: string) =>
  program
    .getSourceFiles()
    .filter(({ fileName }) => !isInPackage(fileName) && !isLibFile(fileName) && fileName !== outFile);

/** The files that declare what is named in the top-level statements around some positions. */
function filesNamedNear(checker: ts.TypeChecker, file: ts.SourceFile, positions: number[]): Set<string> {
  const files = new Set<string>();
  for (const statement of file.statements.filter(({ pos, end }) =>
    positions.some((at) => at >= pos && at < end),
  ))
    walk(statement, (node) => {
      const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
      const target =
        symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      for (const each of target?.declarations ?? []) files.add(each.getSourceFile().fileName);
    });
  return files;
}
