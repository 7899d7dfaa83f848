import { readdirSync } from "node:fs";
import { basename, dirname } from "node:path";
import { Disk } from "../../load/disk";
import { findInputs, resolveOutFile } from "../../load/inputs";
import { type Tsconfig, Tsconfigs } from "../../load/tsconfig";
import {
  absolute,
  commonFolder,
  isDeclaration,
  isInside,
  isTypeScript,
  relativePath,
} from "../../support/paths";
import type { FileChange } from "../edits";
import { JsonFile } from "../json-file";
import type { Manifests } from "../manifests";
import type { Step } from ".";
import { packageFolderOf } from "./service-folders";

/** The tsconfigs that compile a service: each file's own, and variants beside it such as tsconfig.build.json. */
function configsOf(tsconfigs: Tsconfigs, serviceFiles: string[]): Tsconfig[] {
  const own = new Set(serviceFiles.flatMap((file) => tsconfigs.governing(file) ?? []));
  const variants = [...new Set([...own].map(({ file }) => dirname(file)))].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^tsconfig.*\.json$/.test(name))
      .map((name) => tsconfigs.named(absolute(folder, name)))
      // One that lists no files is a base for others.
      .filter(
        ({ file, fileNames }) =>
          !/base/.test(basename(file)) && serviceFiles.some((each) => fileNames.has(each)),
      ),
  );
  return [...new Set([...own, ...variants])];
}

/**
 * Where the contracts can go without moving any build output: a source file above the others would add a level
 * to `outDir`. Several packages share a declaration file, which no `rootDir` minds.
 */
export function chooseOutFile(root: string, inputs: string[], serviceFiles: string[]): string {
  const found = findInputs(inputs, root);
  const usual = resolveOutFile(undefined, found, root);
  const configsFor = (outFile: string) => configsOf(new Tsconfigs(new Disk(outFile)), serviceFiles);
  const homes = new Set(configsFor(usual).map(({ file }) => dirname(file)));
  const packages = new Set(serviceFiles.map((file) => packageFolderOf(root, file)));
  if (homes.size > 1) return absolute(root, "contracts.gen.d.ts");
  const inside = absolute(found.folders[0] ?? root, "contracts.gen.ts");
  const beside = packages.size > 1 ? absolute(root, "contracts.gen.ts") : usual;
  return configsFor(beside).every((config) => isInside(sourceRootOf(config, beside), beside))
    ? beside
    : inside;
}

function sourceRootOf({ file, options, fileNames }: Tsconfig, outFile: string): string {
  const sources = [...fileNames].filter((each) => each !== outFile && !isDeclaration(each));
  const isFixed = options.composite || !options.outDir || options.noEmit || sources.length === 0;
  return options.rootDir ?? (isFixed ? dirname(file) : commonFolder(sources.map(dirname)));
}

/** Makes each compilation of the services, and ts-node, see the contracts. */
export function includeOutput(
  root: string,
  outFile: string,
  serviceFiles: string[],
  manifests: Manifests,
): Step[] {
  const disk = new Disk(outFile);
  const configs = configsOf(new Tsconfigs(disk), serviceFiles);
  if (configs.length === 0) return [newConfig(root, outFile, serviceFiles, disk)];
  return configs.flatMap(({ file }) => {
    // A variant may have gained it through the file that it extends.
    const { fileNames } = new Tsconfigs(disk).named(file);
    const json = new JsonFile(file, disk);
    const path = relativePath(file, outFile).replace(/^\.\//, "");
    const done: string[] = [];
    if (!fileNames.has(outFile)) {
      include(json, path, disk);
      done.push(`includes ${path}`);
    }
    // ts-node reads only what is imported, and only tsconfig.json by default.
    const usesTsNode =
      basename(file) === "tsconfig.json" &&
      ["ts-node", "ts-node-dev"].some((name) => manifests.rangeOf(name, dirname(file)));
    if (usesTsNode && json.add(["ts-node", "files"], true)) done.push("lets ts-node see the contracts");
    for (const { after } of json.change) disk.overlay.set(file, after);
    return json.change.map((change) => ({ ...change, what: done.join(", and ") }));
  });
}

/** The files that a tsconfig would include with its edits so far. */
function filesOf({ file, change }: JsonFile, disk: Disk): Set<string> {
  const overlay = new Map([...disk.overlay, ...change.map(({ after }) => [file, after] as const)]);
  return new Tsconfigs(new Disk(disk.outFile, overlay)).named(file).fileNames;
}

function include(json: JsonFile, path: string, disk: Disk): void {
  const trial = new JsonFile(json.file, disk);
  trial.append(["include"], path);
  if (filesOf(trial, disk).has(disk.outFile)) json.append(["include"], path);
  else listAmongFiles(json, path, disk);
}

/** `files` is not subject to `exclude`. But by itself it would end the default of including everything. */
function listAmongFiles(json: JsonFile, path: string, disk: Disk): void {
  const before = filesOf(json, disk);
  const { listsFiles } = new Tsconfigs(disk).named(json.file);
  if (!json.add(["files"], [path])) json.append(["files"], path);
  if (!listsFiles) json.add(["include"], ["**/*"]);
  const after = filesOf(json, disk);
  // These came from the `files` of the tsconfig that it extends, which ours has replaced.
  for (const file of [...before].filter((each) => !after.has(each)))
    json.append(["files"], relativePath(json.file, file).replace(/^\.\//, ""));
}

/** Without one, an editor knows only the files that are open, and what they import. */
function newConfig(root: string, outFile: string, serviceFiles: string[], disk: Disk): Step {
  const isTyped = serviceFiles.some(isTypeScript);
  const json = new JsonFile(absolute(root, isTyped ? "tsconfig.json" : "jsconfig.json"), disk);
  const own = isTyped ? { strict: true, noEmit: true } : { strictNullChecks: true, noImplicitAny: false };
  json.add(["compilerOptions"], { target: "esnext", module: "nodenext", skipLibCheck: true, ...own });
  const [change] = json.change as [FileChange];
  return { ...change, what: `lets the editor see ${basename(outFile)}` };
}
