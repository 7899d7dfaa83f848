import { basename } from "node:path";
import { isTypeScript, relativePath } from "../support/paths";
import type { Project } from "./project";

/** Warns of settings under which the user's own compiler would not see what the contracts say. */
export function warnOfSettings(project: Project, isForThisProject: boolean): void {
  const { tsconfig, outFile, inputs, warn } = project;
  const typescript = inputs.find(isTypeScript);
  if (typescript && !project.hasStrictNulls) {
    const state = tsconfig
      ? "strictNullChecks is off"
      : "There is no tsconfig.json to turn strictNullChecks on";
    const message = `${state}. The contracts were read with it on, but without it the compiler lets null and undefined pass anywhere and sees every Zod field as optional. Set "strict" or "strictNullChecks" to true.`;
    warn("strict-null-checks", message, { file: tsconfig?.file ?? typescript, line: 1, column: 1 });
  }
  const isImported = () =>
    [...project.files.keys()].some((file) => project.resolver.importsOf(file).has(outFile));
  if (tsconfig && isForThisProject && !project.tsconfigs.includes(tsconfig, outFile) && !isImported()) {
    const path = relativePath(tsconfig.file, outFile).replace(/^\.\//, "");
    const message = `${basename(tsconfig.file)} does not include ${path}, so no call would be checked. Add "${path}" to "include", or choose another place with --out.`;
    warn("output-not-included", message, { file: tsconfig.file, line: 1, column: 1 });
  }
}
