import { readFileSync } from "node:fs";
import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { fail, type Place } from "../support/diagnostics";
import { absolute, ancestors } from "../support/paths";
import { didYouMean, nearest } from "../support/suggest";
import { decodeText, kindOf } from "./disk";

/** What gen-types.json holds. */
export interface Settings {
  /** Services that have no further actions, and packages whose mixins add none. */
  closed: { name: string; place: Place }[];
}

const keys = ["$schema", "closed"];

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

  const closed: Settings["closed"] = [];
  for (const property of root?.children ?? []) {
    const [key, value] = property.children as [Node, Node];
    if (!keys.includes(key.value))
      refuse(
        key.offset,
        `There is no setting "${key.value}". ${didYouMean(nearest(key.value, keys), 'The only one is "closed".')}`,
      );
    if (key.value !== "closed") continue;
    const stray = value.type === "array" ? value.children?.find(({ type }) => type !== "string") : value;
    if (stray)
      refuse(
        stray.offset,
        '"closed" takes a list of service or package names, such as ["mail", "moleculer-cron"].',
      );
    closed.push(...(value.children ?? []).map((item) => ({ name: item.value, place: placeAt(item.offset) })));
  }
  return { closed };
}
