import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { kindOf } from "../load/disk";
import { ancestors } from "../support/paths";

/** The semicolons that end the statements of a contracts file. Prettier sets these even in what it passes over. */
const statementEnd = /;(?=\n(?:\n|\/\/ prettier-ignore|\/\*\*|$))/g;

export const withoutSemicolons = (text: string) => text.replace(statementEnd, "");

/** Whether the nearest Prettier settings turn semicolons off. They may be code, which is not run. */
export function omitsSemicolons(file: string): boolean {
  for (const folder of ancestors(dirname(file))) {
    const names = kindOf(folder) === "folder" ? readdirSync(folder) : [];
    const settings = names
      .filter((name) => /^(?:\.prettierrc|prettier\.config\.|package\.json$)/.test(name))
      .filter((name) => kindOf(join(folder, name)) === "file")
      .map((name) => ({ name, text: readFileSync(join(folder, name), "utf8") }))
      .find(({ name, text }) => name !== "package.json" || /"prettier"\s*:\s*\{/.test(text));
    if (settings) return /\bsemi["']?\s*[:=]\s*false\b/.test(settings.text);
    if (names.includes(".git")) break;
  }
  return false;
}
