import { dirname, posix } from "node:path";
import { Disk, kindOf } from "../../load/disk";
import { findInputs, resolveOutFile } from "../../load/inputs";
import { readSettings, type Settings } from "../../load/settings";
import { fail } from "../../support/diagnostics";
import { absolute, ancestors } from "../../support/paths";
import { listOf } from "../../support/suggest";
import { version } from "../../support/version";
import type { FileChange } from "../edits";
import { JsonFile } from "../json-file";
import { Manifests, ownPackage } from "../manifests";
import { chooseOutFile, includeOutput } from "./compilations";
import { sampleOptions, samplePackages, sampleSources } from "./sample";
import { findServiceFiles, inputsFor, sourcesIn } from "./service-folders";

/** A change to one file, with the end of a sentence that says what it does. */
export interface Step extends FileChange {
  what: string;
}

export interface Setup {
  steps: Step[];
  isSample: boolean;
  /** The packages that are asked for in package.json, and must be installed before anything compiles. */
  missing: string[];
}

const scripts = { contracts: "gen-types", "contracts:check": "gen-types --check && gen-types audit" };

/** What `gen-types init` is to write in a folder. It changes nothing that is already set. */
export function planSetup(root: string): Setup {
  const disk = new Disk("");
  const manifests = new Manifests(disk);
  const manifest = manifests.in(root);
  const settings = new JsonFile(absolute(root, "gen-types.json"), disk);
  const known = disk.kind(settings.file) === "file" ? readSettings(root) : undefined;
  const sources = sourcesIn(root);
  const isSample =
    !known?.inputs && sources.every((file) => /\.config\.\w+$/.test(file) && dirname(file) === root);
  const steps = isSample ? sampleSteps(root, disk) : [];

  const { services: serviceFiles, parts } = isSample
    ? { services: [], parts: [] }
    : findServiceFiles(root, known?.inputs ? findInputs(known.inputs, root).files : sources);
  if (!isSample && serviceFiles.length === 0)
    fail(
      "no-services",
      `No Moleculer service was found among the ${sources.length} source files in ${root}. Run init at the top of the project, or name the folders in gen-types.json: { "inputs": ["src/services"] }.`,
    );
  const inputs = known?.inputs ?? (isSample ? ["src/services"] : inputsFor(root, serviceFiles));
  settings.add(["$schema"], `./node_modules/${ownPackage}/gen-types.schema.json`);
  settings.add(["inputs"], inputs);
  if (!isSample) {
    const outFile = outFileFor(root, inputs, known, parts);
    settings.add(["out"], posix.relative(root, outFile));
    steps.push(...includeOutput(root, outFile, parts, manifests));
  } else settings.add(["out"], "src/contracts.gen.ts");
  steps.unshift(...settings.change.map((change) => ({ ...change, what: `reads ${listOf(inputs, 4)}` })));

  const added = Object.entries({ ...(isSample && { start: "tsx src/main.ts" }), ...scripts }).flatMap(
    ([name, command]) => (manifest.add(["scripts", name], command) ? name : []),
  );
  const asked: string[] = [];
  const wanted = isSample ? samplePackages : { devDependencies: { [ownPackage]: `^${version}` } };
  const missing: string[] = [];
  for (const [section, packages] of Object.entries(wanted))
    for (const [name, range] of Object.entries(packages)) {
      if (!manifests.rangeOf(name, root) && manifest.add([section, name], range)) asked.push(name);
      if (!isInstalled(name, root)) missing.push(name);
    }
  const what = Object.entries({ "has the scripts": added, "asks for": asked })
    .flatMap(([verb, names]) => (names.length > 0 ? `${verb} ${names.join(", ")}` : []))
    .join("; it ");
  steps.push(...manifest.change.map((change) => ({ ...change, what })));
  return { steps, isSample, missing };
}

/** Contracts that were generated before there were settings stay where they are. */
function outFileFor(
  root: string,
  inputs: string[],
  known: Settings | undefined,
  serviceFiles: string[],
): string {
  const usual = resolveOutFile(known?.out, findInputs(inputs, root), root);
  return known?.out || kindOf(usual) === "file" ? usual : chooseOutFile(root, inputs, serviceFiles);
}

/** Yarn's Plug'n'Play has no node_modules. */
function isInstalled(name: string, root: string): boolean {
  const signs = [`node_modules/${name}`, ".pnp.cjs"];
  return [...ancestors(root)].some((folder) =>
    signs.some((sign) => kindOf(absolute(folder, sign)) !== "none"),
  );
}

function sampleSteps(root: string, disk: Disk): Step[] {
  const tsconfig = new JsonFile(absolute(root, "tsconfig.json"), disk);
  if (disk.kind(tsconfig.file) === "none") {
    tsconfig.add(["compilerOptions"], sampleOptions);
    tsconfig.add(["include"], ["src"]);
  }
  return [
    ...tsconfig.change.map((change) => ({ ...change, what: "checks src" })),
    ...Object.entries(sampleSources).map(([path, after]) => ({
      file: absolute(root, path),
      before: undefined,
      after,
      what: "is part of the sample",
    })),
  ];
}
