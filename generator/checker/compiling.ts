import { ts } from "../load/compiler";
import { type Checker, checkerWith } from "./internals";
import type { TypeQueries } from "./type-queries";

/** The imports are cut off, so these say nothing: a module that is not found, and an index key that is `any`. */
const aboutModules = [1268, 2305, 2306, 2307, 2664, 2665, 2666, 2724, 2792, 2834, 2835, 7016];

/** Gives a function that finds the first compile error in the text of a contracts file. */
export function errorFinder(types: TypeQueries): (text: string) => string | undefined {
  const { program, project } = types;
  const namesake = program.getSourceFile(project.outFile);
  const options = {
    ...program.getCompilerOptions(),
    noCheck: false,
    noUnusedLocals: false,
    noUnusedParameters: false,
  };
  let checker: Checker | undefined;
  let checked = 0;
  return (text) => {
    if (!namesake) return undefined;
    checker ??= checkerWith(program, options);
    // Its imports are `any`, so that nothing of the project needs typing again.
    const file = types.parseAs(
      namesake,
      text
        .replace(/"[^"\n]*"(?=\)?;$)/gm, (path, at) => (at < text.indexOf("\nexport ") ? '"~"' : path))
        .replace(/^declare module "[\s\S]*/m, ""),
    );
    // The checker keeps errors by file name, and would take one for a repeat of an earlier text's.
    Object.assign(file, { fileName: `${file.fileName}.${checked++}.ts` });
    const errors = [
      ...(file as unknown as { parseDiagnostics: ts.Diagnostic[] }).parseDiagnostics,
      ...checker.getDiagnostics(file),
    ];
    const error = errors.find(
      (each) =>
        each.file === file &&
        each.category === ts.DiagnosticCategory.Error &&
        !aboutModules.includes(each.code),
    );
    return error && `"${ts.flattenDiagnosticMessageText(error.messageText, " ")}" (TS${error.code})`;
  };
}
