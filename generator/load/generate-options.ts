import { fail } from "../support/diagnostics";
import { absolute } from "../support/paths";
import { kindOf, realPathOf } from "./disk";
import { findInputs, resolveOutFile } from "./inputs";
import { readSettings, type Settings } from "./settings";

/** The options with every path resolved, which takes no compiler. */
export interface ResolvedOptions {
  /** The inputs as the user wrote them, for messages. */
  inputs: string[];
  folders: string[];
  files: string[];
  outFile: string;
  tsconfig: string | undefined;
  standalone: boolean;
  serializer: "json" | undefined;
  schemasFile: string | undefined;
  openapiFile: string | undefined;
  settings: Settings;
}

export function resolveOptions({
  inputs,
  out,
  project,
  standalone = false,
  serializer,
  schemas,
  openapi,
  cwd = process.cwd(),
}: GenerateOptions): ResolvedOptions {
  const found = findInputs(inputs, cwd);
  const outFile = resolveOutFile(out, found, cwd);
  const [schemasFile, openapiFile] = [
    resolveJsonFile("schemas", schemas, cwd),
    resolveJsonFile("openapi", openapi, cwd),
  ];
  if (openapiFile && openapiFile === schemasFile)
    fail("bad-output", "--openapi and --schemas name one file. Give each its own.");
  return {
    inputs,
    folders: found.folders,
    files: found.files.filter((file) => file !== outFile),
    outFile,
    tsconfig: project === undefined ? undefined : absolute(cwd, project),
    standalone,
    serializer: checkSerializer(serializer),
    schemasFile,
    openapiFile,
    settings: readSettings(cwd),
  };
}

export function checkSerializer(name: string | undefined): "json" | undefined {
  if (name === undefined) return undefined;
  // Broker options spell it "JSON".
  if (String(name).toLowerCase() === "json") return "json";
  return fail("bad-usage", `The serializer "${name}" is not supported. The only one is json.`);
}

export function resolveJsonFile(
  flag: "schemas" | "openapi",
  path: string | undefined,
  cwd: string,
): string | undefined {
  if (path === undefined) return undefined;
  const file = absolute(cwd, path);
  const example = flag === "schemas" ? "contracts.schema.json" : "openapi.json";
  // Its name can then never be that of the contracts file, or of a source.
  if (kindOf(file) === "folder" || /\.[cm]?[jt]sx?$/.test(file))
    fail("bad-output", `--${flag} takes a JSON file, such as ${example}, not "${path}".`);
  return realPathOf(file);
}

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
  /** Also describe what the gateway serves as OpenAPI 3.1, meant for this file. */
  openapi?: string | undefined;
  /** What relative paths, and the search for gen-types.json, start from. Default: the process's working folder. */
  cwd?: string | undefined;
}
