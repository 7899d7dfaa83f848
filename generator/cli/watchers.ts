import { type FSWatcher, watch } from "node:fs";
import { basename, dirname } from "node:path";
import { globSync } from "tinyglobby";
import { kindOf } from "../load/disk";
import { absolute, ancestors, isInPackage } from "../support/paths";

/** How often to look for changes where the system will not report them. */
const pollingInterval = 1000;

/**
 * Watches folders, not files: an editor that saves by renaming replaces the file that a watcher would hold.
 * An event is only a hint to look; whether anything changed is decided by content.
 */
export class Watchers {
  private watchers: FSWatcher[] = [];
  private poller: NodeJS.Timeout | undefined;

  constructor(private readonly onHint: () => void) {}

  /**
   * Watches all below `trees`, and the paths in the keys of a disk's answers, whether or not they exist.
   * Returns the folders watched, as text to compare.
   */
  follow(trees: string[], questions: Iterable<string>): string {
    const interests = new Map<string, Set<string> | "all">();
    const followPath = (path: string) => {
      for (const step of ancestors(path)) {
        const names = interests.get(dirname(step)) ?? new Set<string>();
        if (names === "all" || names.has(basename(step))) break;
        interests.set(dirname(step), names.add(basename(step)));
      }
    };
    const followFolder = (folder: string) => {
      followPath(folder);
      interests.set(folder, "all");
    };
    for (const key of questions) {
      const path = key.slice(5);
      // Installing touches the top of node_modules, which saves a watcher for each folder in it.
      if (isInPackage(path)) followFolder(path.replace(/(\/node_modules)\/.*/, "$1"));
      else if (key.startsWith("list")) followFolder(path);
      else followPath(path);
    }
    for (const tree of trees) {
      followFolder(tree);
      const below = globSync("**", { cwd: tree, onlyDirectories: true, ignore: ["**/node_modules/**"] });
      for (const folder of below) followFolder(absolute(tree, folder));
    }

    // The new ones first, so that no moment is unwatched.
    const opened = [...interests].flatMap(([folder, names]) =>
      kindOf(folder) === "folder" ? this.open(folder, names) : [],
    );
    for (const watcher of this.watchers) watcher.close();
    this.watchers = opened;
    return `${opened.length} ${[...interests.keys()]}`;
  }

  close(): void {
    for (const watcher of this.watchers.splice(0)) watcher.close();
    clearInterval(this.poller);
  }

  private open(folder: string, names: Set<string> | "all"): FSWatcher[] {
    const poll = () => {
      this.poller ??= setInterval(this.onHint, pollingInterval);
    };
    try {
      const watcher = watch(folder, (_event, name) => {
        if (names === "all" || !name || names.has(name)) this.onHint();
      });
      return [watcher.on("error", poll)];
    } catch {
      poll();
      return [];
    }
  }
}
