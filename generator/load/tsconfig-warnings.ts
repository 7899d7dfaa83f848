import { basename } from "node:path";
import { isGenerated } from "../contracts/header";
import { isInPackage, isTypeScript, relativePath } from "../support/paths";
import { ts } from "./compiler";
import type { Project } from "./project";
import { placeOf } from "./syntax";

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
  const old = isForThisProject && project.compilerBefore(4, 9);
  if (old) {
    const message = `This project has TypeScript ${old}, and the contracts need 4.9 or later. They were written as comments, so nothing is checked. Update TypeScript, then run gen-types again; audit works as it is.`;
    warn("old-typescript", message, { file: tsconfig?.file ?? outFile, line: 1, column: 1 });
  }
  warnOfCopies(project);
  const isImported = () =>
    [...project.files.keys()].some((file) => project.resolver.importsOf(file).has(outFile));
  if (tsconfig && isForThisProject && !project.tsconfigs.includes(tsconfig, outFile) && !isImported()) {
    const path = relativePath(tsconfig.file, outFile).replace(/^\.\//, "");
    const message = `${basename(tsconfig.file)} does not include ${path}, so no call would be checked. Add "${path}" to "include", or choose another place with --out.`;
    warn("output-not-included", message, { file: tsconfig.file, line: 1, column: 1 });
  }
}

/** Generated contracts reach every copy of this package. What a project declares by hand reaches only one. */
function warnOfCopies({ files, resolver, warn }: Project): void {
  const users = [...files.values()].filter(
    ({ fileName, text }) =>
      !isInPackage(fileName) && text.includes("moleculer-contracts") && !isGenerated(text),
  );
  const copyAt = ({ fileName }: ts.SourceFile) =>
    resolver.resolve("moleculer-contracts", fileName)?.resolvedFileName;
  for (const file of users) {
    const block = file.statements.find(
      (each) => ts.isModuleDeclaration(each) && each.name.text === "moleculer-contracts",
    );
    const other = block && users.find((each) => copyAt(each) && copyAt(each) !== copyAt(file));
    if (!other) continue;
    const message = `${relativePath(file.fileName, other.fileName)} imports another copy of moleculer-contracts, which does not see this declaration. Give both packages the same versions of moleculer and zod, so that one copy is installed.`;
    warn("two-copies", message, placeOf(block));
  }
}
