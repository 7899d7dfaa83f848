import { dirname } from "node:path";
import type { Disk } from "../load/disk";
import { dependenciesOf } from "../load/workspaces";
import { absolute, ancestors, relativePath } from "../support/paths";
import { version } from "../support/version";
import type { FileChange } from "./edits";
import { JsonFile } from "./json-file";

export const ownPackage = "moleculer-contracts";

/** The package.json files of a project, as they are being edited. */
export class Manifests {
  private readonly opened = new Map<string, JsonFile>();

  constructor(private readonly disk: Disk) {}

  get changes(): FileChange[] {
    return [...this.opened.values()].flatMap(({ change }) => change);
  }

  in(folder: string): JsonFile {
    const file = absolute(folder, "package.json");
    const manifest = this.opened.get(file) ?? new JsonFile(file, this.disk);
    this.opened.set(file, manifest);
    return manifest;
  }

  /** Those at or above a folder, nearest first. */
  above(folder: string): JsonFile[] {
    return [...ancestors(folder)]
      .filter((each) => this.disk.kind(absolute(each, "package.json")) === "file")
      .map((each) => this.in(each));
  }

  /** The range by which a folder's package, or the workspace around it, asks for another. */
  rangeOf(name: string, folder: string): string | undefined {
    return this.above(folder)
      .map((manifest) => dependenciesOf(manifest.get() as Record<string, unknown>)[name])
      .find((range) => typeof range === "string");
  }

  /** Makes this package one that a production install of a file's package has. */
  needAtRunTime(file: string): void {
    const above = this.above(dirname(file));
    // One with nothing but "type" only sets the module format of its folder.
    const manifest = above.find((each) =>
      ["name", "dependencies", "devDependencies"].some((key) => each.get(key)),
    );
    if (!manifest || manifest.get("dependencies", ownPackage) !== undefined) return;
    const home = dirname(manifest.file);
    const owner = above.find((each) => ownPackage in dependenciesOf(each.get() as Record<string, unknown>));
    const range = (this.rangeOf(ownPackage, home) ?? `^${version}`).replace(
      /(?<=^(?:file|link):).*/,
      (path) =>
        owner && owner !== manifest ? relativePath(manifest.file, absolute(dirname(owner.file), path)) : path,
    );
    manifest.add(["dependencies", ownPackage], range);
    manifest.remove(["devDependencies", ownPackage]);
  }
}
