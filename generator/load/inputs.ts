import { basename, dirname, posix } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { fail } from "../support/diagnostics";
import { absolute, isDeclaration, withSlashes } from "../support/paths";
import { kindOf, realPathOf } from "./disk";

export interface InputFiles {
  /** Absolute, with links resolved, sorted. */
  files: string[];
  /** The folder that each argument names or lies in. */
  folders: string[];
}

const sourceFile = /\.[cm]?[jt]sx?$/;
const ignored = ["**/node_modules/**"];

/** Expands folders and globs to source files. A file that is named outright is always taken. */
export function findInputs(patterns: string[], cwd: string, withTests = false): InputFiles {
  if (patterns.length === 0)
    fail(
      "no-input",
      "Name the folder that holds the services, as in gen-types src/services, or run gen-types init.",
    );
  const files = new Set<string>();
  const folders: string[] = [];
  for (const pattern of patterns) {
    const { folder, found } = expand(withSlashes(pattern), cwd, withTests);
    folders.push(realPathOf(folder));
    for (const file of found) files.add(realPathOf(file));
  }
  return { files: [...files].sort(), folders };
}

function expand(pattern: string, cwd: string, withTests: boolean): { folder: string; found: string[] } {
  const path = absolute(cwd, pattern);
  const kind = kindOf(path);
  if (kind === "file") {
    if (!sourceFile.test(path)) fail("no-input", `${pattern} is not a TypeScript or JavaScript file.`);
    return { folder: dirname(path), found: [path] };
  }
  if (kind === "folder") return { folder: path, found: search(path, withTests, "**/*") };
  if (!isDynamicPattern(pattern)) {
    fail(
      "no-input",
      `${pattern} does not exist (looked in ${cwd}). Name the folder that holds the services.`,
    );
  }
  const segments = pattern.split("/");
  const fixed = segments.findIndex((segment) => segment !== "" && isDynamicPattern(segment));
  const folder = absolute(cwd, segments.slice(0, Math.max(fixed, 0)).join("/") || ".");
  const rest = segments.slice(Math.max(fixed, 0)).join("/");
  const found = search(folder, withTests, rest, `${rest.replace(/\/$/, "")}/**/*`);
  if (found.length === 0) fail("no-input", `${pattern} matches no source file (looked in ${cwd}).`);
  return { folder, found };
}

function search(folder: string, withTests: boolean, ...globs: string[]): string[] {
  const names = globSync(globs, { cwd: folder, ignore: ignored, expandDirectories: false });
  const all = new Set(names);
  const isCompiledCopy = (name: string) => /\.[cm]?js$/.test(name) && all.has(name.replace(/js$/, "ts"));
  return names
    .filter((name) => sourceFile.test(name) && !isDeclaration(name))
    .filter((name) => (withTests || !isTest(name)) && !isCompiledCopy(name) && !isBuildOutput(folder, name))
    .map((name) => absolute(folder, name));
}

/** `test/test.service.ts` is a service called "test"; anything else in such a folder belongs to the tests. */
export function isTest(name: string): boolean {
  if (
    /\.(?:test|spec|e2e-spec|mock|gen)\.\w+$|\.(?:test|spec)\.(?!service\.)\w+\.\w+$|(?:^|\/)__(?:test|mock|fixture)s?__\//.test(
      name,
    )
  )
    return true;
  return /(?:^|\/)(?:tests?|e2e)\/(?!(?:tests?|e2e)\.service\.\w+$)/.test(name);
}

function isBuildOutput(folder: string, name: string): boolean {
  const home = /^(|.*?\/)(?:dist|build|coverage)\//.exec(name)?.[1];
  return home !== undefined && kindOf(posix.join(folder, home, "package.json")) === "file";
}

/**
 * Beside the first folder; inside it where it is the top of a project. Links in the folders above the
 * file are resolved, as they are for the inputs, so that relative paths between the two hold.
 */
export function resolveOutFile(out: string | undefined, inputs: InputFiles, cwd: string): string {
  if (out !== undefined) {
    const file = absolute(cwd, out);
    if (kindOf(file) === "folder")
      fail(
        "bad-output",
        `${out} is a folder. Name a file: ${posix.join(withSlashes(out), "contracts.gen.ts")}`,
      );
    if (!/\.[cm]?ts$/.test(file)) fail("bad-output", `${out} must end in .ts, .mts or .cts.`);
    return resolveLinks(file);
  }
  const [folder = cwd] = inputs.folders;
  const isTop =
    kindOf(`${folder}/package.json`) === "file" ||
    (folder === realPathOf(cwd) && kindOf(`${folder}/tsconfig.json`) === "file");
  return absolute(isTop ? folder : dirname(folder), "contracts.gen.ts");
}

function resolveLinks(path: string): string {
  if (kindOf(path) !== "none" || dirname(path) === path) return realPathOf(path);
  return absolute(resolveLinks(dirname(path)), basename(path));
}
