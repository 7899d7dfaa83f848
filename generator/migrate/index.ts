import { dirname } from "node:path";
import { analyze, type GenerateResult, generateResolved } from "../generate";
import { Disk } from "../load/disk";
import type { ResolvedOptions } from "../load/generate-options";
import type { ParseCache, Project } from "../load/project";
import { compareText } from "../support/compare";
import type { Diagnostic } from "../support/diagnostics";
import { isDeclaration } from "../support/paths";
import type { Edit, FileChange } from "./edits";
import { uncommittedIn } from "./git";
import { Manifests } from "./manifests";
import { surveyProject } from "./survey";
import { type Trial, Trials } from "./trial";

/** A file that stays as it is. */
export interface Left {
  file: string;
  reason: "uncommitted" | "unseen" | "misencoded" | "errors";
  /** The errors that switching it would bring, in itself or in the files that import it. */
  errors: Diagnostic[];
}

export interface Migration {
  sources: FileChange[];
  manifests: FileChange[];
  left: Left[];
  /** Under `force`, the errors that the project gains. */
  errors: Diagnostic[];
  /** The contracts of the switched project. */
  generated: GenerateResult;
}

export interface MigrateOptions {
  /** The files that may be edited. Default: all that are compiled with the services. */
  files: string[] | undefined;
  force: boolean;
  progress(activity: string): void;
}

/** Works out the edits that switch a project to checked calls, and writes nothing. */
export function planMigration(
  resolved: ResolvedOptions,
  { files, force, progress }: MigrateOptions,
): Migration {
  const parsed: ParseCache = new Map();
  const generateWith = (texts: Map<string, string>) =>
    generateResolved(resolved, { disk: new Disk(resolved.outFile, texts), parsed, progress });
  const survey = analyze(resolved, (inference) => surveyProject(resolved, inference, files), {
    parsed,
    progress,
  });
  const { project, importEdits } = survey;
  let { generated } = survey;
  const trials = new Trials(survey, progress);

  const left: Left[] = [];
  const chosen = new Set(importEdits.keys());
  const leave = (file: string, reason: Left["reason"], errors: Diagnostic[] = []) => {
    if (chosen.delete(file)) left.push({ file, reason, errors });
  };
  const isUncommitted = force ? undefined : uncommittedIn(dirname(resolved.files[0] ?? resolved.outFile));
  for (const [file, edits] of importEdits) {
    const reason =
      (!survey.homes.get(file) && "unseen") ||
      (project.disk.misencoded.has(file) && "misencoded") ||
      (isUncommitted?.(file) && "uncommitted");
    if (reason && edits.length > 0) leave(file, reason);
    else if (reason) chosen.delete(file);
  }

  // Each round takes files out, until none gains an error under the contracts that the edited sources give.
  const tried = new Set([generated.text]);
  for (;;) {
    const trial = trials.run(chosen, generated.text);
    const count = chosen.size;
    if (!force)
      for (const [file, errors] of blame(trial, importEdits, project)) leave(file, "errors", errors);
    if (chosen.size < count) continue;
    if (trial.texts.size > 0 || tried.size > 1) generated = generateWith(trial.texts);
    if (!tried.has(generated.text)) {
      tried.add(generated.text);
      continue;
    }
    const manifests = new Manifests(project.disk);
    for (const file of trial.loaders) manifests.needAtRunTime(file);
    return {
      sources: [...trial.texts].map(([file, after]) => ({ file, before: project.disk.read(file), after })),
      manifests: manifests.changes,
      left: left.sort((one, other) => compareText(one.file, other.file)),
      errors: [...trial.gained.values()].flat(),
      generated,
    };
  }
}

/**
 * The files to leave as they are. One whose own imports are switched answers for its errors. Any other got our
 * types from a file that it imports, so the nearest switched ones answer.
 */
function blame(
  { texts, gained, suspects }: Trial,
  importEdits: Map<string, Edit[]>,
  { resolver }: Project,
): Map<string, Diagnostic[]> {
  const isSwitched = (file: string) => texts.has(file) && Boolean(importEdits.get(file)?.length);
  const own = [...gained].filter(([file]) => isSwitched(file));
  if (own.length > 0) return new Map(own);
  const nearest = (start: Iterable<string>): string[] => {
    const seen = new Set(start);
    for (let level = [...seen]; level.length > 0; ) {
      if (level.some(isSwitched)) return level.filter(isSwitched);
      level = level
        .flatMap((file) => [...resolver.importsOf(file)])
        .filter((file) => !seen.has(file) && seen.add(file));
    }
    return [];
  };
  const blamed = new Map<string, Diagnostic[]>();
  for (const [file, errors] of gained) {
    const named = [...(suspects.get(file) ?? [])].filter((each) => each !== file);
    const culprits = [
      nearest(named),
      nearest([file]),
      [...texts.keys()].filter(isDeclaration),
      [...texts.keys()],
    ].find(({ length }) => length > 0);
    for (const culprit of culprits ?? []) blamed.set(culprit, [...(blamed.get(culprit) ?? []), ...errors]);
  }
  return blamed;
}
