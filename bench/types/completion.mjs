import { join } from "node:path";
import ts from "typescript-6";
import { describeServices } from "../support/actions.mjs";
import { compilerOptions, writeProject } from "../support/project.mjs";
import { cpuSeconds, interleave } from "../support/timing.mjs";
import { projectFiles } from "./peers.mjs";

/** Opens a project in a language service. Gives a function that edits one file and times a completion. */
function openEditor(files) {
  const root = writeProject(files);
  const edited = join(root, "calls/edited.ts").replaceAll("\\", "/");
  const fileNames = [edited, ...Object.keys(files).map((file) => join(root, file))];
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, root);
  let text = "";
  let edits = 0;
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCurrentDirectory: () => root,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getProjectVersion: () => String(edits),
    getScriptFileNames: () => fileNames,
    getScriptVersion: (file) => (file === edited ? String(edits) : ""),
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(file === edited ? text : ts.sys.readFile(file)),
  });
  return (marked, wanted) => {
    text = marked.replace("^", "");
    edits += 1;
    return cpuSeconds(() => {
      const { entries = [] } = service.getCompletionsAtPosition(edited, marked.indexOf("^"), {}) ?? {};
      if (!entries.some((entry) => entry.name.endsWith(wanted)))
        throw new Error(`${wanted} is not offered in ${marked}`);
    });
  };
}

/** The seconds from an edit to the completions, by `"<peer> name"` and `"<peer> params"`. */
export function completionSeconds(peers, { size, rounds }) {
  const services = describeServices(size);
  const service = services[Math.floor(services.length / 2)];
  const action = service.actions.at(-1);
  const measures = Object.entries(peers).flatMap(([name, peer]) => {
    const complete = openEditor(projectFiles(peer, services));
    const measure = (line, wanted) => () => complete(`${peer.header(service)}\n${line}`, wanted);
    return [
      [`${name} name`, measure(peer.completeName(service), action.key)],
      [`${name} params`, measure(peer.completeParams(action), "filter")],
    ];
  });
  // The first rounds load the project and warm the compiler up, as an open editor has already done.
  interleave(Object.fromEntries(measures), 3);
  return interleave(Object.fromEntries(measures), rounds);
}
