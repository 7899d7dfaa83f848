import type { Model } from "./contracts/model";
import type { Diagnostic } from "./support/diagnostics";

export interface GenerateOptions {
  /** Folders, files or globs that hold the services. */
  inputs: string[];
  /** Where the text is meant to go, which decides its relative imports. Default: `contracts.gen.ts` beside the first folder. */
  out?: string | undefined;
  /** A tsconfig file, or its folder. Default: the nearest one above each input. */
  project?: string | undefined;
  /** Write the contracts for another repository: no imports from this one, and no protected actions. */
  standalone?: boolean | undefined;
  /** Type results and payloads as they may arrive through this serializer. */
  serializer?: "json" | undefined;
  /** Also describe the contracts as JSON Schema, meant for this file. */
  schemas?: string | undefined;
  /** What relative paths start from. Default: the process's working folder. */
  cwd?: string | undefined;
}

export interface GenerateResult {
  /** The content of the contracts file. */
  text: string;
  /** The absolute path that the text is meant for. */
  outFile: string;
  model: Model;
  /** Given the `schemas` option: that file's absolute path and content. */
  schemas?: { file: string; text: string };
  /** How many actions and events hold a value that JSON changes, which their types do not show. */
  changedByJson: number;
  /** Warnings, sorted by place. */
  diagnostics: Diagnostic[];
}
