/** By the package's own name, which finds package.json from the sources and from dist alike. */
export const { version } = require("moleculer-contracts/package.json") as { version: string };

/** Whether a version, or the lowest that a range names, is this one or later. Nothing where it names none. */
export function isAtLeast(versionOrRange: string, major: number, minor = 0): boolean | undefined {
  const [, first, second = 0] = /(\d+)(?:\.(\d+))?/.exec(versionOrRange) ?? [];
  return first === undefined ? undefined : (Number(first) - major || Number(second) - minor) >= 0;
}

/** What installing a range may bring: `^4.7.4` gives `4.9`, and one with no upper end, nothing. */
export function newestIn(range: string): string {
  return range.replace(/^\^(\d+).*|^(\d+)(?:\.[x*].*)?$/, "$1$2.9").replace(/.*[>|].*/, "");
}
