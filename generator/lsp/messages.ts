import type { GenerateResult } from "../generate";
import type { Snapshot } from "./snapshot";

/** Asks for every project to be brought up to date. One is sent at a time. */
export interface Request {
  folders: string[];
  /** The text of each open file. */
  open: Map<string, string>;
  /** Files may have been saved, added or removed, so look for projects again, and write their contracts. */
  hasDiskChanged: boolean;
}

/** A file that is to be written as `gen-types` would write it. */
export type Output = Pick<GenerateResult, "outFile" | "text" | "schemas" | "openapi">;

export type Report =
  | { kind: "snapshot"; root: string; snapshot: Snapshot }
  | { kind: "failure"; root: string; message: string }
  | { kind: "output"; output: Output }
  /** The last of a request's reports. `paths` are the disk's answers that the projects depend on. */
  | { kind: "done"; roots: string[]; watched?: { trees: string[]; paths: string[] } };
