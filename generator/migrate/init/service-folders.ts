import { basename, dirname, posix } from "node:path";
import { globSync } from "tinyglobby";
import { Evaluator } from "../../evaluate/evaluator";
import type { ts } from "../../load/compiler";
import { Disk, kindOf } from "../../load/disk";
import { findInputs } from "../../load/inputs";
import { Project } from "../../load/project";
import { dependenciesOf } from "../../load/workspaces";
import { defineServices } from "../../services/define";
import { discover } from "../../services/discover";
import { absolute, ancestors, commonFolder, isInPackage, isInside } from "../../support/paths";
import { ignoredAmong } from "../git";

/** Spares the evaluator, and its refusal of a syntax error, the files that cannot hold a service. */
const schemaWords =
  /\b(?:actions|events|channels|mixins|emits|createService|parseServiceSchema)\b|@Service\b|extends [\w.]*Service\b/;

/** Services in such folders are not the project's own, unless it has no others. */
const aside = /(?:^|\/)(?:examples?|samples?|docs?|bench(?:marks?)?|scripts|templates?|fixtures?)\//;

/** The project's source files that git does not ignore. */
export function sourcesIn(root: string, withTests = false): string[] {
  const { files } = findInputs(["."], root, withTests);
  const ignored = ignoredAmong(root, files);
  return files.filter((file) => !ignored.has(file));
}

/** The files in which a project's services are written, and those of the mixins that they take from it. */
export function findServiceFiles(root: string, sources: string[]): { services: string[]; parts: string[] } {
  const disk = new Disk(absolute(root, "contracts.gen.ts"));
  const mentionsMoleculer = (file: string) =>
    /["']@?moleculer/.test(disk.read(file) ?? "") ||
    (/\.service\.\w+$/.test(file) && isBackend(disk, file) !== false) ||
    isBackend(disk, file);
  const candidates = sources.filter(
    (file) =>
      (schemaWords.test(disk.read(file) ?? "") || /\.service\.\w+$/.test(file)) && mentionsMoleculer(file),
  );
  const own = candidates.filter((file) => !aside.test(posix.relative(root, file)));
  for (const inputs of own.length < candidates.length ? [own, candidates] : [own]) {
    const evaluator = new Evaluator(new Project(disk, inputs));
    const services = defineServices(evaluator, discover(evaluator, evaluator.project.inputFiles()), []);
    const filesOf = (parts: { node: ts.Node }[]) =>
      [...new Set(parts.map(({ node }) => node.getSourceFile().fileName))].sort();
    const found = filesOf(services).filter((file) => inputs.includes(file));
    const parts = filesOf(services.flatMap(({ schemas }) => schemas)).filter(
      (file) => isInside(root, file) && !isInPackage(file),
    );
    if (found.length > 0) return { services: found, parts: [...new Set([...found, ...parts])] };
  }
  return { services: [], parts: [] };
}

/**
 * Whether a file's package uses Moleculer: a store of a front end has a `name` and `actions` too. Nothing where
 * the package lists no dependency.
 */
function isBackend(disk: Disk, file: string): boolean | undefined {
  const names = [...ancestors(dirname(file))]
    .map((folder) => Object.keys(dependenciesOf(disk.readJson(absolute(folder, "package.json")))))
    .filter((list) => list.length > 0);
  if (names[0]?.some((name) => /moleculer/.test(name))) return true;
  if (names.length === 0) return undefined;
  const isFrontEnd = names[0]?.some((name) => /^(?:vue|react|svelte|@angular\/core)$/.test(name));
  return !isFrontEnd && names.flat().some((name) => /moleculer/.test(name));
}

/** The fewest inputs, from `root`, that hold these services and those that will be written beside them. */
export function inputsFor(root: string, serviceFiles: string[]): string[] {
  const byPackage = new Map<string, string[]>();
  for (const file of serviceFiles) {
    const home = packageFolderOf(root, file);
    byPackage.set(home, [...(byPackage.get(home) ?? []), file]);
  }
  const paths = [...byPackage].flatMap(([home, files]) => {
    const folderOf = (file: string) =>
      [...ancestors(dirname(file))].findLast(
        (each) => isInside(home, each) && basename(each) === "services",
      ) ?? dirname(file);
    const shared = commonFolder(files.map(folderOf));
    if (shared !== root) return [shared];
    return files.map((file) => (folderOf(file) === root ? file : folderOf(file)));
  });
  const outermost = [...new Set(paths)].filter((path) => !paths.some((other) => isInside(other, path)));
  return asGlobs(
    root,
    outermost.map((path) => posix.relative(root, path)),
  );
}

export function packageFolderOf(root: string, file: string): string {
  const isHome = (folder: string) =>
    isInside(root, folder) && kindOf(absolute(folder, "package.json")) === "file";
  return [...ancestors(dirname(file))].find(isHome) ?? root;
}

/** `packages/a/services` and `packages/b/services` become `packages/*` + `/services`, if that matches no others. */
function asGlobs(root: string, paths: string[]): string[] {
  const globs = paths.map((path) => {
    const segments = path.split("/");
    const patterns = segments.map((_, index) => segments.with(index, "*").join("/"));
    const fits = (pattern: string) => {
      const matches = globSync(pattern, { cwd: root, onlyDirectories: true, expandDirectories: false });
      return matches.length > 1 && matches.every((each) => paths.includes(each.replace(/\/$/, "")));
    };
    return patterns.find((pattern) => pattern !== "*" && fits(pattern)) ?? path;
  });
  return [...new Set(globs)];
}
