import { spawnSync } from "node:child_process";
import { basename, dirname, posix } from "node:path";
import { Disk, decodeText, type Listing, realPathOf } from "../load/disk";
import { fail } from "../support/diagnostics";
import { absolute, isInPackage, isInside } from "../support/paths";

function git(cwd: string, ...args: string[]): Buffer | undefined {
  const { status, stdout, error } = spawnSync("git", args, { cwd, maxBuffer: 2 ** 30, stdio: "pipe" });
  if (error) fail("bad-revision", `Cannot run git (${error.message}). Install it, or name two files.`);
  return status === 0 ? stdout : undefined;
}

/** A repository's files at one revision. */
export class Revision {
  readonly top: string;
  /** Absolute paths to the ids of their contents. */
  readonly files = new Map<string, string>();
  readonly folders = new Map<string, Listing>();

  constructor(
    readonly ref: string,
    cwd: string,
  ) {
    if (ref === "" || ref.startsWith("-"))
      fail("bad-revision", `"${ref}" is not a git ref. Write <ref>:<path>.`);
    const top = git(cwd, "rev-parse", "--show-toplevel")
      ?.toString()
      .replace(/\r?\n$/, "");
    if (!top)
      fail(
        "bad-revision",
        `${cwd} is not in a git repository, so "${ref}" cannot be read. Run from inside one.`,
      );
    this.top = realPathOf(top);
    const tree = git(top, "rev-parse", "--verify", "--quiet", `${ref}^{tree}`)?.toString().trim() ?? "";
    const listing = /^[0-9a-f]+$/.test(tree) ? git(top, "ls-tree", "-r", "-z", tree) : undefined;
    if (!listing)
      fail("bad-revision", `git knows no "${ref}". Check its spelling; in a shallow clone, fetch it first.`);
    for (const entry of listing.toString().split("\0")) {
      // Links and submodules have other modes, and no text of their own.
      const [, id, name] = /^100\d+ blob (\w+)\t(.*)$/s.exec(entry) ?? [];
      if (!id || !name) continue;
      const path = posix.join(this.top, name);
      this.files.set(path, id);
      this.folder(dirname(path)).files.push(basename(path));
    }
  }

  /** As in git, a path starts at the top, unless it begins with a dot. Failing that, it starts at `cwd`. */
  find(path: string, cwd: string): string {
    const bases = /^\.\.?[\\/]/.test(path) ? [realPathOf(cwd)] : [this.top, realPathOf(cwd)];
    const file = bases.map((base) => absolute(base, path)).find((each) => this.files.has(each));
    return (
      file ??
      fail(
        "no-input",
        `${path} does not exist at ${this.ref}. Name a contracts file that is committed there.`,
      )
    );
  }

  read(path: string): string | undefined {
    const id = this.files.get(path);
    if (id === undefined) return undefined;
    const bytes = git(this.top, "cat-file", "blob", id);
    return bytes
      ? decodeText(bytes)
      : fail("bad-revision", `git cannot read ${path} at ${this.ref}. Fetch it again.`);
  }

  private folder(path: string): Listing {
    const listing = this.folders.get(path) ?? { files: [], directories: [] };
    if (!this.folders.has(path) && isInside(this.top, path) && path !== this.top)
      this.folder(dirname(path)).directories.push(basename(path));
    this.folders.set(path, listing);
    return listing;
  }
}

/** The disk as it was at a revision. Installed packages are not in git, so they are today's. */
export class RevisionDisk extends Disk {
  private readonly contents = new Map<string, string | undefined>();

  constructor(
    outFile: string,
    private readonly revision: Revision,
  ) {
    super(outFile);
  }

  protected override readSaved(file: string): string | undefined {
    if (!this.isTracked(file)) return super.readSaved(file);
    if (!this.contents.has(file)) this.contents.set(file, this.revision.read(file));
    return this.contents.get(file);
  }

  override kind(path: string): "file" | "folder" | "none" {
    if (!this.isTracked(path)) return super.kind(path);
    return this.revision.files.has(path)
      ? "file"
      : this.revision.folders.has(path.replace(/\/$/, ""))
        ? "folder"
        : "none";
  }

  override real(path: string): string {
    return this.isTracked(path) ? path : super.real(path);
  }

  override list(folder: string): Listing {
    if (!this.isTracked(folder)) return super.list(folder);
    return this.revision.folders.get(folder.replace(/\/$/, "")) ?? { files: [], directories: [] };
  }

  private isTracked(path: string): boolean {
    return isInside(this.revision.top, `${path}/`) && !isInPackage(`${path}/`);
  }
}
