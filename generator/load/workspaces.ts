import { dirname } from "node:path";
import { type Package, exports as resolveExports } from "resolve.exports";
import { absolute, ancestors, isInPackage, isInside, packageNameOf } from "../support/paths";
import { isRecord } from "../support/records";
import type { Disk } from "./disk";
import type { Tsconfig, Tsconfigs } from "./tsconfig";

const sourceExtensions = [".ts", ".tsx", ".mts", ".cts"];

/** Finds the sources of a monorepo's own packages, which need be neither installed nor built. */
export class Workspaces {
  private readonly members = new Map<string, Map<string, string>>();

  constructor(
    private readonly disk: Disk,
    private readonly tsconfigs: Tsconfigs,
  ) {}

  /** The folder of the package that a file belongs to. */
  homeOf(file: string): string | undefined {
    return [...ancestors(dirname(file))].find((folder) => typeof this.manifest(folder)?.name === "string");
  }

  manifest(folder: string): Record<string, unknown> | undefined {
    return this.disk.readJson(absolute(folder, "package.json"));
  }

  /** The source file behind `name` or `name/sub/path`, where a workspace above `fromFile` has that package. */
  resolve(specifier: string, fromFile: string): string | undefined {
    const name = packageNameOf(specifier);
    for (const folder of ancestors(dirname(fromFile))) {
      const linked = absolute(folder, `node_modules/${name}`);
      const home =
        this.disk.kind(linked) === "folder" ? this.disk.real(linked) : this.membersAt(folder).get(name);
      if (home === undefined) continue;
      return isInPackage(home) ? undefined : this.entry(home, `.${specifier.slice(name.length)}`);
    }
    return undefined;
  }

  /** The source that a build output came from. Sources hold the values, and cannot be out of date. */
  sourceOf(built: string): string | undefined {
    const home = this.homeOf(built);
    if (!home) return undefined;
    const config = this.tsconfigs.above(dirname(built));
    const { outDir, declarationDir, rootDir } =
      config && isInside(home, config.file) ? config.options : ({} as Tsconfig["options"]);
    const output = [declarationDir, outDir, `${home}/dist`].find(
      (folder) => folder && folder !== home && isInside(folder, built),
    );
    if (!output) return undefined;
    const stem = built.slice(output.length).replace(/(?:\.d)?\.[cm]?[jt]s$/, "");
    return this.firstFile(
      [rootDir ?? `${home}/src`, home].flatMap((root) => sourceExtensions.map((end) => root + stem + end)),
    );
  }

  private entry(home: string, subpath: string): string | undefined {
    const manifest = this.manifest(home) ?? {};
    const exported = exportedAs(manifest, subpath);
    const targets =
      subpath === "."
        ? [...exported, ...stringsIn([manifest.types, manifest.main]), "src/index", "index"]
        : [...exported, subpath];
    for (const target of targets.map((each) => absolute(home, each))) {
      const stems = [target.replace(/\.[cm]?js$/, ""), `${target}/index`];
      const source =
        this.sourceOf(target) ??
        this.firstFile([
          target,
          ...stems.flatMap((stem) => [...sourceExtensions, ".js"].map((end) => stem + end)),
        ]);
      if (source) return source;
    }
    return undefined;
  }

  private firstFile(candidates: string[]): string | undefined {
    return candidates.find((file) => this.disk.kind(file) === "file");
  }

  private membersAt(root: string): Map<string, string> {
    let members = this.members.get(root);
    if (members) return members;
    members = new Map();
    this.members.set(root, members);
    const pnpm = this.disk.read(absolute(root, "pnpm-workspace.yaml")) ?? "";
    const globs = [
      ...stringsIn([
        this.manifest(root)?.workspaces,
        this.disk.readJson(absolute(root, "lerna.json"))?.packages,
      ]),
      ...[...pnpm.matchAll(/^\s*-\s*["']?([^"'\s#]+)/gm)].map(([, glob = ""]) => glob),
    ];
    for (const home of globs.flatMap((glob) => this.expand(root, glob.split("/")))) {
      const name = this.manifest(home)?.name;
      if (typeof name === "string") members.set(name, home);
    }
    return members;
  }

  /** Workspace globs are walked here so that each folder read is noted by the disk. `**` goes three deep. */
  private expand(folder: string, [segment, ...rest]: string[]): string[] {
    if (segment === undefined) return [folder];
    if (segment === "**")
      return [["*"], ["*", "*"], ["*", "*", "*"]].flatMap((stars) =>
        this.expand(folder, [...stars, ...rest]),
      );
    const [head = "", tail] = segment.split("*");
    const names =
      tail === undefined
        ? [segment]
        : this.disk.list(folder).directories.filter((name) => name.startsWith(head) && name.endsWith(tail));
    return names.flatMap((name) => this.expand(absolute(folder, name), rest));
  }
}

/** Where `exports` leads under each condition that a project may name. Any of them leads back to the source. */
function exportedAs(manifest: Record<string, unknown>, subpath: string): string[] {
  const conditions = new Set(["default", ...keysIn(manifest.exports)].filter((key) => !key.startsWith(".")));
  const under = (...names: string[]) => {
    try {
      return resolveExports(manifest as Package, subpath, { unsafe: true, conditions: names }) ?? [];
    } catch {
      return [];
    }
  };
  return [...under(...conditions), ...[...conditions].flatMap((name) => under(name))];
}

function keysIn(data: unknown): string[] {
  if (Array.isArray(data)) return data.flatMap(keysIn);
  return isRecord(data) ? Object.entries(data).flatMap(([key, part]) => [key, ...keysIn(part)]) : [];
}

function stringsIn(data: unknown): string[] {
  if (typeof data === "string") return [data];
  return Array.isArray(data) || isRecord(data) ? Object.values(data).flatMap(stringsIn) : [];
}

/** Every package that a package.json asks for, with its range. */
export function dependenciesOf(manifest: Record<string, unknown> | undefined): Record<string, unknown> {
  const { peerDependencies, devDependencies, dependencies } = manifest ?? {};
  return Object.assign({}, ...[peerDependencies, devDependencies, dependencies].filter(isRecord));
}
