import { relative } from "node:path";
import { generate } from "../../dist/generator";
import { createProject } from "./project";

/** Generates for a new project, in this process, and writes the contracts. Warnings come as `file:line code`. */
export function generateProject(files, { inputs = ["services"], environment = {}, ...options } = {}) {
  const project = createProject(files, environment);
  const result = generate({ inputs, cwd: project.root, ...options });
  project.write({ [relative(project.root, result.outFile)]: result.text });
  const warnings = result.diagnostics.map(
    ({ place, code }) => `${relative(project.root, place.file)}:${place.line} ${code}`,
  );
  return { ...result, project, warnings };
}

/** A service with one action, `get`, that gives `result`. */
export const serviceReturning = (name, result = "1") =>
  `export default { name: "${name}", actions: { get: () => ${result} } };\n`;
