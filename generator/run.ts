import type { Disk } from "./load/disk";
import type { ParseCache } from "./load/project";
import type { Memory } from "./session/memory";

/** What the command line adds to a run. None of it changes the output. */
export interface Run {
  /** Afterwards it tells what the run depended on. */
  disk?: Disk;
  parsed?: ParseCache;
  memory?: Memory;
  /** Told what is being done, many times over. */
  progress?: (activity: string) => void;
}
