import { readFileSync } from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";
import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { findingCodes } from "../support/codes";
import { fail, type Place } from "../support/diagnostics";
import { absolute, ancestors, withSlashes } from "../support/paths";
import { didYouMean, listOf, nearest } from "../support/suggest";
import { decodeText, kindOf } from "./disk";

/** What gen-types.json holds. Its paths are given here from the working folder. */
export interface Settings {
  inputs?: string[];
  out?: string;
  project?: string;
  schemas?: string;
  openapi?: string;
  serializer?: "json";
  strict?: boolean;
  /** Services that have no further actions, and packages whose mixins add none. */
  closed: { name: string; place: Place }[];
  baseline?: string;
  /** Codes that are not reported. Globs are given from `folder`, and none means everywhere. */
  ignore?: { code: string; globs: string[] | undefined; folder: string }[];
}

/** Each key's type, and the end of a sentence that says what it takes. gen-types.schema.json has the same keys. */
export const settingKinds: Record<string, [type: "list" | "string" | "boolean", takes: string]> = {
  $schema: ["string", "the path of a JSON Schema"],
  inputs: ["list", 'a list of folders, files or globs, such as ["src/services"]'],
  out: ["string", 'a path, such as "src/contracts.gen.ts"'],
  project: ["string", 'the path of a tsconfig, such as "tsconfig.json"'],
  schemas: ["string", 'a path, such as "contracts.schema.json"'],
  openapi: ["string", 'a path, such as "openapi.json"'],
  serializer: ["string", 'only "json"'],
  strict: ["boolean", "true or false"],
  closed: ["list", 'a list of service or package names, such as ["mail", "moleculer-cron"]'],
  baseline: ["string", 'a path, such as "audit-baseline.json"'],
  ignore: [
    "list",
    'a list of codes, each alone or as { "code": "unheard-event", "files": ["src/legacy/**"] }',
  ],
};

/** The places where the settings of a folder may be, nearest first. */
export function settingsFilesAbove(folder: string): string[] {
  return [...ancestors(folder)].map((each) => absolute(each, "gen-types.json"));
}

/** Reads the nearest gen-types.json. It is JSON, with comments as in a tsconfig, because no user's code is run. */
export function readSettings(cwd: string): Settings {
  const file = settingsFilesAbove(absolute(cwd, ".")).find((each) => kindOf(each) === "file");
  if (!file) return { closed: [] };
  const text = decodeText(readFileSync(file));
  const placeAt = (offset: number): Place => {
    const lines = text.slice(0, offset).split(/\r\n?|\n/);
    return { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
  };
  const refuse = (offset: number, message: string) => fail("bad-settings", message, placeAt(offset));

  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (error)
    refuse(
      error.offset,
      `This is not valid JSON (${printParseErrorCode(error.error)}). Mend it, then run again.`,
    );
  if (root && root.type !== "object")
    refuse(root.offset, 'The settings must be an object, such as { "closed": ["mail"] }.');

  const folder = relative(absolute(cwd, "."), dirname(file));
  const fromHere = (path: string) => (isAbsolute(path) ? path : withSlashes(join(folder, path)));
  const settings: Settings = { closed: [] };
  const keys = Object.keys(settingKinds);
  for (const property of root?.children ?? []) {
    const [{ value: key, offset }, node] = property.children as [Node, Node];
    const [type, takes] =
      (keys.includes(key) && settingKinds[key]) ||
      refuse(
        offset,
        `There is no setting "${key}". ${didYouMean(nearest(key, keys), `There are ${listOf(keys)}.`)}`,
      );
    const items = type === "list" && node.type === "array" ? (node.children ?? []) : undefined;
    if (key === "ignore" && items) {
      settings.ignore = items.map((item) => ({ ...readIgnored(item, takes, refuse), folder: dirname(file) }));
      continue;
    }
    const isWrong = (each: Node) =>
      each.type !== (items ? "string" : type) ||
      each.value === "" ||
      (key === "serializer" && !/^json$/i.test(each.value));
    const stray = (items ?? [node]).find(isWrong);
    if (stray) refuse(stray.offset, `"${key}" takes ${takes}.`);

    if (key === "closed")
      settings.closed = (items ?? []).map((item) => ({ name: item.value, place: placeAt(item.offset) }));
    else if (key === "inputs") settings.inputs = (items ?? []).map((item) => fromHere(item.value));
    else if (key === "strict") settings.strict = node.value;
    else if (key === "serializer") settings.serializer = "json";
    else if (key !== "$schema")
      settings[key as "out" | "project" | "schemas" | "openapi" | "baseline"] = fromHere(node.value);
  }
  return settings;
}

function readIgnored(item: Node, takes: string, refuse: (offset: number, message: string) => never) {
  const given = getNodeValue(item);
  const { code, files, ...others } =
    typeof given === "object" && given ? given : { code: given, files: undefined };
  const globs: unknown[] | undefined = files === undefined ? undefined : [files].flat();
  const isText = (each: unknown) => typeof each === "string" && each !== "";
  if (!isText(code) || Object.keys(others).length > 0 || globs?.some((each) => !isText(each)))
    refuse(item.offset, `"ignore" takes ${takes}.`);
  if (!Object.hasOwn(findingCodes, code))
    refuse(
      item.offset,
      `No finding has the code "${code}". ${didYouMean(nearest(code, Object.keys(findingCodes)), "Copy it from the finding.")}`,
    );
  return { code: code as string, globs: globs as string[] | undefined };
}
