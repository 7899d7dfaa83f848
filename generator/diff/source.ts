import { dirname } from "node:path";
import { awakened } from "../contracts/header";
import type { ts } from "../load/compiler";
import { Disk, kindOf, realPathOf } from "../load/disk";
import { createProgram } from "../load/program";
import { type ParseCache, Project } from "../load/project";
import { fail, GenerateError } from "../support/diagnostics";
import { absolute, ancestors } from "../support/paths";
import { Revision, RevisionDisk } from "./git";

/** One side of a comparison, in a program of its own: in one program, the two sides' augmentations would merge. */
export interface Source {
  /** As the user wrote it. */
  label: string;
  /** The git ref that it was read from, if any. */
  ref: string | undefined;
  project: Project;
  program: ts.Program;
  file: ts.SourceFile;
}

/** What a mapping may need of this package, where that is not installed. */
const packageStandIn = `declare module "moleculer-contracts" {
  interface ActionsMapping {}
  interface EventsMapping {}
  interface ChannelsMapping {}
  interface UntypedService { [action: string]: (params?: any) => unknown }
}`;

/** A file kept outside any project, such as a build's artifact, borrows `Buffer` and its kin from the current one. */
function nodeTypings(file: string, cwd: string): string {
  const find = (folder: string) =>
    [...ancestors(folder)]
      .map((each) => absolute(each, "node_modules/@types/node/index.d.ts"))
      .find((each) => kindOf(each) === "file");
  const borrowed = find(dirname(file)) ? undefined : find(cwd);
  return borrowed ? `/// <reference path="${realPathOf(borrowed)}" />\n` : "";
}

/** Loads a file, or `<git-ref>:<path>` together with what it imported at that ref. */
export function loadSource(label: string, cwd: string, parsed: ParseCache): Source {
  const colon = /^[A-Za-z]:[\\/]/.test(label) ? -1 : label.indexOf(":");
  const isOnDisk = kindOf(absolute(cwd, label)) === "file";
  if (!isOnDisk && colon < 0)
    fail("no-input", `${label} is not a file. Name a contracts file, or <git-ref>:<path>.`);
  const revision = isOnDisk ? undefined : new Revision(label.slice(0, colon), cwd);
  const path = revision?.find(label.slice(colon + 1), cwd) ?? realPathOf(absolute(cwd, label));
  if (!/\.[cm]?tsx?$/.test(path))
    fail("bad-contracts", `${label} is not a TypeScript file. Name a contracts file.`);

  const standIn = absolute(dirname(path), "gen-types-stand-in.d.ts");
  try {
    const disk = revision ? new RevisionDisk(standIn, revision) : new Disk(standIn);
    const text = disk.read(path);
    if (text !== undefined) disk.overlay.set(path, awakened(text));
    const project = new Project(disk, [path], undefined, { parsed });
    const file = project.sourceFile(path) ?? fail("no-input", `${label} cannot be read.`);
    const isInstalled = project.resolver.resolve("moleculer-contracts", path);
    // Other mappings in the project, the other side among them, would merge into this one.
    const isWanted = (other: string) =>
      !/\b(?:interface|type)\s+(?:Actions|Events|Channels)Mapping\b/.test(project.disk.read(other) ?? "");
    const program = createProgram(
      project,
      project.parse(standIn, nodeTypings(path, cwd) + (isInstalled ? "" : packageStandIn)),
      {
        root: path,
        isWanted,
      },
    );
    return { label, ref: revision?.ref, project, program, file };
  } catch (error) {
    if (!revision || !(error instanceof GenerateError)) throw error;
    // The place would otherwise be looked for in today's file.
    throw new GenerateError(
      error.diagnostics.map((each) => ({ ...each, message: `At ${revision.ref}: ${each.message}` })),
    );
  }
}
