import { dirname, posix } from "node:path";
import { globSync } from "tinyglobby";
import { audit } from "../../audit";
import { isGenerated } from "../../contracts/header";
import type { RunHooks } from "../../generate";
import { brokerFiles } from "../../load/broker-files";
import { kindOf, realPathOf } from "../../load/disk";
import { type ResolvedOptions, resolveOptions } from "../../load/generate-options";
import { isTest } from "../../load/inputs";
import type { ParseCache, Project } from "../../load/project";
import { readSettings, settingsFilesAbove } from "../../load/settings";
import { findServiceFiles, inputsFor, sourcesIn } from "../../migrate/init/service-folders";
import { Session } from "../../session/session";
import { absolute, isInPackage, isInside } from "../../support/paths";
import { anySendingMethod } from "../../support/sending-methods";
import type { Output } from "../messages";
import type { Snapshot } from "../snapshot";
import { takeSnapshot } from "./take-snapshot";

/** The folder of each gen-types.json in or above a workspace folder. Where there is none, the folder itself. */
export function projectRootsIn(folder: string): string[] {
  const below = globSync("**/gen-types.json", {
    cwd: folder,
    absolute: true,
    ignore: ["**/node_modules/**"],
  });
  const above = settingsFilesAbove(folder).find((file) => kindOf(file) === "file");
  const files = below.length > 0 ? below : [above ?? absolute(folder, "gen-types.json")];
  return files.map((file) => realPathOf(dirname(file)));
}

const sends = new RegExp(
  String.raw`\.(?:${anySendingMethod("call", "event", "channel")}|waitForServices)\s*[(<]|\.actions\.\w+\(|\b(?:Action(?:Params|Result)|EventPayload)<`,
);

/** One project that an editor has open. */
export class Watched {
  private readonly parsed: ParseCache = new Map();
  /** One follows the buffers. The other follows the disk, since unsaved text must not reach the contracts file. */
  private readonly live = new Session(undefined, this.parsed);
  private readonly saved = new Session(undefined, this.parsed);
  private resolved: ResolvedOptions | undefined;
  /** Every source file that is this project's, tests and scripts included: a rename must reach them all. */
  private sources = new Set<string>();
  private lastOpen = new Map<string, string>();
  private hasSnapshot = false;

  constructor(private readonly root: string) {}

  get folders(): string[] {
    return this.resolved?.folders ?? [];
  }

  get questions(): string[] {
    const own = [absolute(this.root, "gen-types.json"), ...this.sources].map((file) => `kind ${file}`);
    return [...this.live.answers.keys(), ...own];
  }

  findFiles(roots: string[]): void {
    const { root } = this;
    const inner = roots.filter((each) => isInside(root, each));
    this.sources = new Set(
      sourcesIn(root, true).filter((file) => !inner.some((each) => isInside(each, file))),
    );
    const { inputs = this.guessInputs(), out, project, serializer, schemas, openapi } = readSettings(root);
    this.resolved =
      inputs.length > 0
        ? resolveOptions({ inputs, out, project, serializer, schemas, openapi, cwd: root })
        : undefined;
  }

  /** Nothing where no change concerns this project. */
  analyze(allOpen: Map<string, string>, hasDiskChanged: boolean): Snapshot | undefined {
    const { resolved, sources, lastOpen } = this;
    const isOurs = (file: string) => sources.has(file) || this.parsed.has(file);
    const open = new Map(
      [...allOpen].filter(([file]) => isOurs(file) && file !== resolved?.outFile && !isInPackage(file)),
    );
    const isSame =
      open.size === lastOpen.size && [...open].every(([file, text]) => lastOpen.get(file) === text);
    this.lastOpen = open;
    if (!resolved || (isSame && !hasDiskChanged)) return undefined;

    let snapshot: Snapshot | undefined;
    const run = (otherRoots: RunHooks["otherRoots"]) =>
      this.live.generate(resolved, {
        overlay: open,
        otherRoots,
        inspect: (inference, { model }) => {
          const skipsCompilerErrors = kindOf(resolved.outFile) === "file";
          const only = new Set(open.keys());
          snapshot = takeSnapshot(
            inference,
            model,
            audit(inference, { ...resolved.settings, only, skipsCompilerErrors }),
            only,
          );
        },
      });
    try {
      run((project) => [...brokerFiles(project), ...[...sources].filter((file) => isCaller(project, file))]);
    } catch (error) {
      // With no good state to answer from, a broken test or script must not keep the services from being read.
      if (this.hasSnapshot) throw error;
      run(undefined);
    }
    this.hasSnapshot = true;
    return snapshot;
  }

  /** The contracts of what is on the disk, if they have changed and the project has a file for them. */
  generateSaved(): Output | undefined {
    const result =
      this.resolved && kindOf(this.resolved.outFile) === "file"
        ? this.saved.update(this.resolved)
        : undefined;
    return (
      result && {
        outFile: result.outFile,
        text: result.text,
        schemas: result.schemas,
        openapi: result.openapi,
      }
    );
  }

  private guessInputs(): string[] {
    const files = [...this.sources].filter((file) => !isTest(posix.relative(this.root, file)));
    return inputsFor(this.root, findServiceFiles(this.root, files).services);
  }
}

function isCaller(project: Project, file: string): boolean {
  if (project.files.has(file)) return false;
  const text = project.disk.read(file) ?? "";
  const mayCall = sends.test(text) && /\b(?:ctx|context|moleculer)\b|broker/i.test(text);
  return mayCall && !isGenerated(text);
}
