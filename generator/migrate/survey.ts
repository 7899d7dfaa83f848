import { dirname } from "node:path";
import { isGenerated } from "../contracts/header";
import { type GenerateResult, produce } from "../generate";
import type { Inference } from "../infer/inference";
import { syntaxErrorsOf, ts } from "../load/compiler";
import type { ResolvedOptions } from "../load/generate-options";
import { reachedFiles } from "../load/own-files";
import type { Project } from "../load/project";
import type { Tsconfig } from "../load/tsconfig";
import { adoptFunctions } from "../services/schema-functions";
import { fail } from "../support/diagnostics";
import { isInPackage, isTypeScript } from "../support/paths";
import { Compilation } from "./compilation";
import type { Edit } from "./edits";
import { ignoredAmong } from "./git";
import { ownPackage } from "./manifests";
import { switchImports } from "./switch/imports";
import { switchJsDoc } from "./switch/jsdoc";

/** What a migration needs to know of a project before any edit. It holds no checker, whose memory is needed again. */
export interface Survey {
  project: Project;
  generated: GenerateResult;
  compilations: Compilation[];
  /** The compilation that decides each file's edits and errors. None where its tsconfig lacks the contracts. */
  homes: Map<string, Compilation | undefined>;
  /** Each file that may be edited, with the edits that switch its imports. */
  importEdits: Map<string, Edit[]>;
}

export function surveyProject(
  resolved: ResolvedOptions,
  inference: Inference,
  named: string[] | undefined,
): Survey {
  const { owners, services, types } = inference;
  const { project } = types;
  const { tsconfigs, outFile, disk } = project;
  const generated = produce(resolved, inference);
  refuseUnready(project, generated);
  adoptFunctions(owners, services, project);

  const configOf = (file: string) =>
    resolved.tsconfig
      ? tsconfigs.holding(tsconfigs.named(resolved.tsconfig), file)
      : tsconfigs.governing(file);
  const reached = reachedFiles(project).map(({ fileName }) => fileName);
  const compiled = [...new Set(project.inputs.map(configOf))].flatMap((config) => [
    ...(config?.fileNames ?? []),
  ]);
  const all = [...new Set([...reached, ...compiled, ...(named ?? [])])]
    .filter(
      (file) =>
        file !== outFile &&
        !isInPackage(file) &&
        !file.endsWith(".json") &&
        !isGenerated(disk.read(file) ?? ""),
    )
    .sort();

  const compilations = new Map<Tsconfig | undefined, Compilation>();
  for (const config of new Set(all.map(configOf))) {
    const own = all.filter((file) => configOf(file) === config);
    const isListed = !config || config.fileNames.has(outFile);
    const roots = new Set([...own, ...(config?.fileNames ?? []), ...(isListed ? [outFile] : [])]);
    const compilation = new Compilation(project, config, [...roots]);
    if (isListed || compilation.programWith(new Map([[outFile, generated.text]])).getSourceFile(outFile))
      compilations.set(config, compilation);
  }

  const takesContext = (node: ts.Node) =>
    owners.of(node).some((owner) => owner.takesContext) ||
    (owners.of(node).length > 0 && ts.isFunctionLike(node) && node.parameters[0]?.name.getText() === "ctx");
  const ignored = ignoredAmong(dirname(outFile), all);
  const editable = named ?? all.filter((file) => !ignored.has(file));
  types.close();
  const importEdits = editable.map((path): [string, Edit[]] => {
    const file = project.files.get(path) ?? project.parse(path, disk.read(path) ?? "");
    if (syntaxErrorsOf(file).length > 0) return [path, []];
    return [path, [...switchImports(file), ...(isTypeScript(path) ? [] : switchJsDoc(file, takesContext))]];
  });
  return {
    project,
    generated,
    compilations: [...compilations.values()],
    homes: new Map(all.map((file) => [file, compilations.get(configOf(file))])),
    importEdits: new Map(importEdits),
  };
}

function refuseUnready(project: Project, { diagnostics }: GenerateResult): void {
  const old = project.compilerBefore(4, 9);
  if (old)
    fail(
      "old-typescript",
      `This project has TypeScript ${old}, and checked calls need 4.9 or later, so no file was changed. Update TypeScript, then run migrate again; audit works as it is.`,
    );
  if (!project.resolver.resolve(ownPackage, project.outFile))
    fail(
      "not-installed",
      `${ownPackage} is not installed in this project, so no file was changed. Run npm install --save-dev ${ownPackage}.`,
    );
  const unseen = diagnostics.find(({ code }) => code === "output-not-included");
  if (unseen) fail(unseen.code, `${unseen.message} gen-types init does that.`, unseen.place);
}
