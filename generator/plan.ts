import { findInputs, resolveOutFile } from "./load/inputs";
import type { GenerateOptions } from "./options";
import { absolute } from "./paths";

/** A run's options with every path resolved. Making one does not load the compiler. */
export interface Plan {
  /** The inputs as the user wrote them, for messages. */
  inputs: string[];
  folders: string[];
  files: string[];
  outFile: string;
  tsconfig: string | undefined;
  standalone: boolean;
}

export function makePlan({
  inputs,
  out,
  project,
  standalone = false,
  cwd = process.cwd(),
}: GenerateOptions): Plan {
  const found = findInputs(inputs, cwd);
  const outFile = resolveOutFile(out, found, cwd);
  return {
    inputs,
    folders: found.folders,
    files: found.files.filter((file) => file !== outFile),
    outFile,
    tsconfig: project === undefined ? undefined : absolute(cwd, project),
    standalone,
  };
}
