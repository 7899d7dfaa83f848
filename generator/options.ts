import type { Model } from "./contracts/model";
import type { Diagnostic } from "./support/diagnostics";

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
